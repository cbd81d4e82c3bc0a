"""What the methods share: the slender and the exact beam, and the naming and tracking of modes."""
