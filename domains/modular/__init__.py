"""The modular solver: linear algebra over rational functions, by word-size images."""
