//! Formulas compiled to a list of register operations, with shared subexpressions computed once.

mod lanes;

use rustc_hash::FxHashMap;

use crate::{Bounds, Expr, Function, Node, Operator, Rational, Scalar, number};
pub use lanes::{LANES, Lanes};

/// Compiled formulas. Registers hold the inputs, then time, then constants and results.
#[derive(Clone, Debug)]
pub struct Tape {
    inputs: usize,
    registers: usize,
    constants: Vec<(Register, Constant)>,
    steps: Vec<Step>,
    outputs: Vec<Register>,
}

pub type Register = u32;

#[derive(Clone, Debug)]
enum Constant {
    /// With its nearest float and its bounds, which are slow to work out.
    Number(Rational, f64, Bounds),
    Pi,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub target: Register,
    pub operation: Operation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add(Register, Register),
    Sub(Register, Register),
    Mul(Register, Register),
    Div(Register, Register),
    Pow(Register, Register),
    Min(Register, Register),
    Max(Register, Register),
    Neg(Register),
    Powi(Register, i32),
    Call(Function, Register),
}

/// A tape with registers of one number type. Running it does not allocate.
#[derive(Clone)]
pub struct Machine<'tape, T> {
    tape: &'tape Tape,
    registers: Vec<T>,
}

impl Tape {
    /// Compiles `outputs` as functions of the named inputs. Any other name is undefined.
    pub fn new(outputs: &[Expr], inputs: &[impl AsRef<str>]) -> Self {
        let leaves =
            inputs.iter().map(|name| Expr::symbol(name.as_ref())).chain([Expr::new(Node::Time)]);
        let mut compiler = Compiler {
            tape: Self {
                inputs: inputs.len(),
                registers: inputs.len() + 1,
                constants: Vec::new(),
                steps: Vec::new(),
                outputs: Vec::new(),
            },
            compiled: leaves.zip(0..).collect(),
            emitted: FxHashMap::default(),
        };
        compiler.tape.outputs = outputs.iter().map(|output| compiler.compile(output)).collect();
        compiler.tape
    }

    /// Fresh registers. Inputs and time are undefined until they are set.
    pub fn machine<T: Scalar>(&self) -> Machine<'_, T> {
        let mut registers = vec![T::undefined(); self.registers];
        for (register, constant) in &self.constants {
            registers[*register as usize] = match constant {
                Constant::Number(value, nearest, bounds) => {
                    T::from_constant(value, *nearest, *bounds)
                }
                Constant::Pi => T::pi(),
            };
        }
        Machine { tape: self, registers }
    }

    /// Evaluates once. In a loop, keep a [`Machine`] instead.
    pub fn evaluate<T: Scalar>(&self, inputs: &[T]) -> Vec<T> {
        let mut machine = self.machine();
        machine.set(0, inputs);
        machine.run();
        machine.outputs().cloned().collect()
    }

    pub fn input_count(&self) -> usize {
        self.inputs
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn output_registers(&self) -> &[Register] {
        &self.outputs
    }
}

impl<T: Scalar> Machine<'_, T> {
    /// Sets consecutive inputs, starting at `first`. They keep their values between runs.
    #[inline]
    pub fn set(&mut self, first: usize, values: &[T]) {
        self.registers[..self.tape.inputs][first..first + values.len()].clone_from_slice(values);
    }

    #[inline]
    pub fn set_time(&mut self, time: T) {
        self.registers[self.tape.inputs] = time;
    }

    pub fn run(&mut self) {
        let registers = self.registers.as_mut_slice();
        for step in &self.tape.steps {
            let at = |register: Register| &registers[register as usize];
            registers[step.target as usize] = match step.operation {
                Operation::Add(a, b) => at(a).plus(at(b)),
                Operation::Sub(a, b) => at(a).minus(at(b)),
                Operation::Mul(a, b) => at(a).times(at(b)),
                Operation::Div(a, b) => at(a).over(at(b)),
                Operation::Pow(a, b) => at(a).power(at(b)),
                Operation::Min(a, b) => at(a).smaller(at(b)),
                Operation::Max(a, b) => at(a).larger(at(b)),
                Operation::Neg(a) => at(a).negated(),
                Operation::Powi(a, exponent) => at(a).integer_power(exponent),
                Operation::Call(function, a) => at(a).apply(function),
            };
        }
    }

    #[inline]
    pub fn output(&self, index: usize) -> &T {
        &self.registers[self.tape.outputs[index] as usize]
    }

    #[inline]
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &T> {
        self.tape.outputs.iter().map(|&register| &self.registers[register as usize])
    }

    pub fn registers(&self) -> &[T] {
        &self.registers
    }
}

impl Expr {
    /// The value of a formula without names.
    pub fn constant<T: Scalar>(&self) -> T {
        match self.as_number() {
            Some(value) => T::from_rational(value),
            None => self.evaluate(&[] as &[&str], &[]),
        }
    }

    /// Compiles and evaluates once.
    pub fn evaluate<T: Scalar>(&self, names: &[impl AsRef<str>], values: &[T]) -> T {
        Tape::new(std::slice::from_ref(self), names).evaluate(values).swap_remove(0)
    }
}

struct Compiler {
    tape: Tape,
    compiled: FxHashMap<Expr, Register>,
    emitted: FxHashMap<Operation, Register>,
}

impl Compiler {
    fn compile(&mut self, expr: &Expr) -> Register {
        if let Some(&register) = self.compiled.get(expr) {
            return register;
        }
        let register = match expr.node() {
            Node::Number(value) => self.constant(Constant::Number(
                value.clone(),
                number::to_f64(value),
                Bounds::from_rational(value),
            )),
            Node::Pi => self.constant(Constant::Pi),
            Node::Symbol(_) | Node::Time => self.fresh_register(),
            Node::Neg(inner) => {
                let inner = self.compile(inner);
                self.emit(Operation::Neg(inner))
            }
            Node::Call(function, inner) => {
                let inner = self.compile(inner);
                self.emit(Operation::Call(*function, inner))
            }
            Node::Binary(operator, left, right) => {
                let operation = self.binary(*operator, left, right);
                self.emit(operation)
            }
        };
        self.compiled.insert(expr.clone(), register);
        register
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr) -> Operation {
        let a = self.compile(left);
        if operator == Operator::Pow
            && let Some(exponent) = right.folded().as_number().and_then(number::to_i32)
        {
            return Operation::Powi(a, exponent);
        }
        let b = self.compile(right);
        match operator {
            // Ordered operands let `x*y` and `y*x` share a register.
            Operator::Add => Operation::Add(a.min(b), a.max(b)),
            Operator::Mul => Operation::Mul(a.min(b), a.max(b)),
            Operator::Sub => Operation::Sub(a, b),
            Operator::Div => Operation::Div(a, b),
            Operator::Pow => Operation::Pow(a, b),
            Operator::Min => Operation::Min(a, b),
            Operator::Max => Operation::Max(a, b),
        }
    }

    fn emit(&mut self, operation: Operation) -> Register {
        if let Some(&register) = self.emitted.get(&operation) {
            return register;
        }
        let target = self.fresh_register();
        self.tape.steps.push(Step { target, operation });
        self.emitted.insert(operation, target);
        target
    }

    fn constant(&mut self, constant: Constant) -> Register {
        let register = self.fresh_register();
        self.tape.constants.push((register, constant));
        register
    }

    fn fresh_register(&mut self) -> Register {
        self.tape.registers += 1;
        (self.tape.registers - 1) as Register
    }
}
