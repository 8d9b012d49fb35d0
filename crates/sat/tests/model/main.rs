//! The model-based tester: random sequences of calls on the solver and its mock theories, judged
//! by brute force. `docs/testing.md` says how to run more of them.

mod faulty;
mod generate;
mod mock;
mod oracle;
mod random;
mod run;
mod scripted;
mod sequence;
mod shadow;
mod shrink;
mod sight;
mod slots;
mod trace;
mod traps;
mod worked;
mod world;
