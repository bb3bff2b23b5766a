#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| certqe_fuzz::script(bytes));
