"""What a plant and a plan are, and the rules between them. Read this package first."""
