//! The calculi of Blanchette, Fleury and Weidenbach (2016). `Propagate` is written `unitPropagate`.

pub mod cdcl_not;
pub mod cdcl_w;
