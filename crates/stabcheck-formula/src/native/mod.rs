//! A tape over `f64` for an integrator's inner loop: machine code on x86-64 Linux, and the
//! interpreter anywhere else. Both give the same bits.

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod executable;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod x86;

use std::cell::RefCell;

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
use executable::Executable;

use crate::{Machine, Tape};

/// A tape whose first inputs stay fixed over many calls, while the rest and time vary.
pub struct Program<'tape> {
    blank: Machine<'tape, f64>,
    fixed: usize,
    executable: Option<Executable>,
}

/// A program with values for its fixed inputs.
pub struct Evaluator<'a> {
    program: &'a Program<'a>,
    memory: RefCell<Memory<'a>>,
}

enum Memory<'a> {
    Native(&'a Executable, Vec<f64>),
    Interpreted(Machine<'a, f64>),
}

impl<'tape> Program<'tape> {
    /// Falls back on the interpreter where the system refuses executable memory.
    pub fn new(tape: &'tape Tape, fixed: usize) -> Self {
        let blank = tape.machine();
        Self { executable: Executable::new(tape, fixed, blank.registers().len()), blank, fixed }
    }

    pub fn bind(&self, fixed: &[f64]) -> Evaluator<'_> {
        let mut machine = self.blank.clone();
        machine.set(0, fixed);
        let memory = match &self.executable {
            Some(executable) => Memory::Native(executable, machine.registers().to_vec()),
            None => Memory::Interpreted(machine),
        };
        Evaluator { program: self, memory: RefCell::new(memory) }
    }
}

impl Evaluator<'_> {
    #[inline]
    pub fn evaluate(&self, time: f64, varying: &[f64], outputs: &mut [f64]) {
        match &mut *self.memory.borrow_mut() {
            Memory::Native(executable, registers) => {
                executable.call(registers, time, varying, outputs);
            }
            Memory::Interpreted(machine) => self.interpret(machine, time, varying, outputs),
        }
    }

    fn interpret(&self, machine: &mut Machine<f64>, time: f64, varying: &[f64], out: &mut [f64]) {
        machine.set(self.program.fixed, varying);
        machine.set_time(time);
        machine.run();
        for (output, value) in out.iter_mut().zip(machine.outputs()) {
            *output = *value;
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
enum Executable {}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
impl Executable {
    fn new(_: &Tape, _: usize, _: usize) -> Option<Self> {
        None
    }

    fn call(&self, _: &mut [f64], _: f64, _: &[f64], _: &mut [f64]) {
        match *self {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Expr, Function, Node, Operator};

    const NAMES: [&str; 5] = ["a", "b", "x", "y", "z"];

    /// Formulas that share parts, with more live values than the processor has registers.
    fn random_formulas(random: &mut fastrand::Rng) -> Vec<Expr> {
        use Function::{Abs, Cos, Cosh, Exp, Ln, Sign, Sin, Sinh, Sqrt, Tan, Tanh};
        use Operator::{Add, Div, Max, Min, Mul, Pow, Sub};
        let mut parts: Vec<Expr> = NAMES.map(Expr::symbol).into();
        parts.extend([Expr::new(Node::Time), Expr::new(Node::Pi), Expr::number(3)]);
        let kinds = if random.bool() { 12 } else { 15 };
        for _ in 0..60 {
            let [left, right] = [(); 2].map(|()| parts[random.usize(..parts.len())].clone());
            let functions = [Sqrt, Exp, Ln, Sin, Cos, Tan, Sinh, Cosh, Tanh, Abs, Sign];
            parts.push(Expr::new(match random.usize(..kinds) {
                kind @ 0..10 => Node::Binary([Add, Mul, Sub, Div][kind % 4], left, right),
                10 => Node::Neg(left),
                11 => Node::Binary(Pow, left, Expr::number(random.i32(-3..6))),
                12 => Node::Binary([Pow, Min, Max][random.usize(..3)], left, right),
                _ => Node::Call(functions[random.usize(..functions.len())], left),
            }));
        }
        random.shuffle(&mut parts);
        parts
    }

    #[test]
    fn machine_code_and_the_interpreter_give_the_same_bits() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let formulas = random_formulas(&mut random);
            let tape = Tape::new(&formulas, &NAMES);
            let native = Program::new(&tape, 2);
            assert_eq!(
                native.executable.is_some(),
                cfg!(all(target_arch = "x86_64", target_os = "linux"))
            );
            let portable = Program { executable: None, ..Program::new(&tape, 2) };
            let [time, inputs @ ..] =
                [(); 6].map(|()| if random.u8(..10) == 0 { 0.0 } else { 4.0 * random.f64() - 1.0 });
            let [found, expected] = [&native, &portable].map(|program| {
                let mut outputs = vec![0.0; formulas.len()];
                program.bind(&inputs[..2]).evaluate(time, &inputs[2..], &mut outputs);
                let bits = |value: &f64| (!value.is_nan()).then(|| value.to_bits());
                outputs.iter().map(bits).collect::<Vec<_>>()
            });
            assert_eq!(found, expected);
        }
    }

    #[test]
    #[should_panic]
    fn too_many_inputs_are_refused() {
        let tape = Tape::new(&[Expr::symbol("x")], &NAMES);
        Program::new(&tape, 2).bind(&[1.0, 2.0]).evaluate(0.0, &[1.0; 4], &mut [0.0]);
    }
}
