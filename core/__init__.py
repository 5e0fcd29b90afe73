"""The mathematics that every plugin shares: fields, Ore rings, systems and results."""
