"""The untrusted search for proofs and counterexamples."""
