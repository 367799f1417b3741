"""What a lab shows, as plain data: a scene has panels, and a panel has axes and marks."""
