//! Differentials, residues, the Cartier operator and Weierstrass places.
