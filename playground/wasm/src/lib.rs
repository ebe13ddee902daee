//! llgen as a WebAssembly module. A request and its answer are JSON, and pass through one buffer in the module's memory.

use llgen::__private::Playground;
use std::cell::RefCell;

thread_local! {
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

/// Gives the buffer this length, and tells where it starts.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and tells the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&BUFFER.take()));
    let length = answer.len();
    BUFFER.set(answer.into_bytes());
    length
}
