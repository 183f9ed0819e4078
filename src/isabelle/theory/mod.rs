//! The text of the theories that certify one outline.
