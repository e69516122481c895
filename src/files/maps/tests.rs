//! Tests drum maps on their way in and out.
