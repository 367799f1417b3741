"""Controls, the lab that joins them to a scene, and links to it."""
