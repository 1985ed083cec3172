//! What the kinds that integrate have in common.
