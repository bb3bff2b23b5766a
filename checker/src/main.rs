//! `certqe-check`. It is a part of the library, so that no other crate gets a shard's claim.

use certqe_check::command::main;
