"""The paper's own methods for one link and the worst trip. `methods.py` lists them."""
