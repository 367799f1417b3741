"""The course's labs, one module for each lesson. They serve the lessons and may change with them."""
