//! What a model does, with no claims written.
