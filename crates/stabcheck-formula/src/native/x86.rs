//! Translates a tape to x86-64 with SSE2, which every such processor has.
//!
//! Every result is written to its place in memory, and also stays in an xmm register until that
//! is needed for another. No text of a formula reaches the code: only indices and opcodes.

use std::ops::Range;

use crate::tape::{Operation, Register};
use crate::{Function, Scalar, Tape};

/// The code of `fn(registers, varying, outputs, time)` in the System V convention. Inputs from
/// `fixed` on are read from `varying`. `None` if an index is not below `registers`, or too large.
pub fn translate(tape: &Tape, fixed: usize, registers: usize) -> Option<Vec<u8>> {
    let mut code = Assembler {
        bytes: Vec::new(),
        registers,
        varying: fixed..tape.input_count(),
        held: [None; 16],
        next: FIRST_HOLDER,
    };
    // push rbx; push rbp; push rdx (which aligns the stack); mov rbx, rdi; mov rbp, rsi
    code.bytes.extend([0x53, 0x55, 0x52, 0x48, 0x89, 0xfb, 0x48, 0x89, 0xf5]);
    code.store(0, tape.input_count().try_into().ok()?)?;
    for step in tape.steps() {
        let result = code.compute(step.operation)?;
        code.store(result, step.target)?;
    }
    code.bytes.push(0x5a); // pop rdx
    for (index, &register) in tape.output_registers().iter().enumerate() {
        code.load(0, register)?;
        code.instruction(STORE, 0, Operand::memory(RDX, index)?);
    }
    code.bytes.extend([0x5d, 0x5b, 0xc3]); // pop rbp; pop rbx; ret
    Some(code.bytes)
}

/// The prefix and the byte after 0F.
type Opcode = (u8, u8);
const LOAD: Opcode = (0xf2, 0x10);
const STORE: Opcode = (0xf2, 0x11);
const COPY: Opcode = (0x66, 0x28);
const SQRT: Opcode = (0xf2, 0x51);
const XOR: Opcode = (0x66, 0x57);
const ADD: Opcode = (0xf2, 0x58);
const MUL: Opcode = (0xf2, 0x59);
const SUB: Opcode = (0xf2, 0x5c);
const DIV: Opcode = (0xf2, 0x5e);

const RDX: u8 = 2;
const RBX: u8 = 3;
const RBP: u8 = 5;

/// xmm0 and xmm1 are for arguments and constants.
const FIRST_HOLDER: u8 = 2;

type Helper = extern "sysv64" fn(f64, f64) -> f64;

macro_rules! helper {
    (|$a:ident, $b:pat_param| $body:expr) => {{
        extern "sysv64" fn helper($a: f64, $b: f64) -> f64 {
            $body
        }
        helper as Helper
    }};
}

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Xmm(u8),
    Memory { base: u8, offset: i32 },
}

impl Operand {
    fn memory(base: u8, index: usize) -> Option<Self> {
        Some(Self::Memory { base, offset: i32::try_from(index).ok()?.checked_mul(8)? })
    }
}

struct Assembler {
    bytes: Vec<u8>,
    registers: usize,
    varying: Range<usize>,
    /// The tape register whose value each xmm register has.
    held: [Option<Register>; 16],
    next: u8,
}

impl Assembler {
    /// Returns the xmm register that has the result.
    fn compute(&mut self, operation: Operation) -> Option<u8> {
        match operation {
            Operation::Add(a, b) => self.arithmetic(ADD, a, self.locate(b)?),
            Operation::Sub(a, b) => self.arithmetic(SUB, a, self.locate(b)?),
            Operation::Mul(a, b) => self.arithmetic(MUL, a, self.locate(b)?),
            Operation::Div(a, b) => self.arithmetic(DIV, a, self.locate(b)?),
            Operation::Powi(a, 2) => self.arithmetic(MUL, a, self.locate(a)?),
            Operation::Call(Function::Sqrt, a) => self.arithmetic(SQRT, a, self.locate(a)?),
            Operation::Neg(a) => {
                self.constant_in_xmm1(-0.0);
                self.arithmetic(XOR, a, Operand::Xmm(1))
            }
            Operation::Powi(a, exponent) => {
                self.constant_in_xmm1(exponent.into());
                self.call(helper!(|a, exponent| a.integer_power(exponent as i32)), a, None)
            }
            Operation::Pow(a, b) => self.call(helper!(|a, b| a.power(&b)), a, Some(b)),
            Operation::Min(a, b) => self.call(helper!(|a, b| a.smaller(&b)), a, Some(b)),
            Operation::Max(a, b) => self.call(helper!(|a, b| a.larger(&b)), a, Some(b)),
            Operation::Call(function, a) => self.call(helper_for(function), a, None),
        }
    }

    fn arithmetic(&mut self, opcode: Opcode, left: Register, right: Operand) -> Option<u8> {
        let result = self.holder_other_than(right);
        self.load(result, left)?;
        self.instruction(opcode, result, right);
        Some(result)
    }

    fn call(&mut self, helper: Helper, first: Register, second: Option<Register>) -> Option<u8> {
        self.load(0, first)?;
        if let Some(second) = second {
            self.load(1, second)?;
        }
        self.constant_in_rax(helper as usize as u64);
        self.bytes.extend([0xff, 0xd0]); // call rax
        self.held = [None; 16];
        let result = self.holder_other_than(Operand::Xmm(0));
        self.instruction(COPY, result, Operand::Xmm(0));
        Some(result)
    }

    fn holder_other_than(&mut self, busy: Operand) -> u8 {
        loop {
            let holder = self.next;
            self.next = if holder == 15 { FIRST_HOLDER } else { holder + 1 };
            if Operand::Xmm(holder) != busy {
                return holder;
            }
        }
    }

    fn locate(&self, register: Register) -> Option<Operand> {
        let index = register as usize;
        match self.held.iter().position(|&held| held == Some(register)) {
            Some(holder) => Some(Operand::Xmm(holder as u8)),
            None if self.varying.contains(&index) => {
                Operand::memory(RBP, index - self.varying.start)
            }
            None => self.home(register),
        }
    }

    fn home(&self, register: Register) -> Option<Operand> {
        Operand::memory(RBX, Some(register as usize).filter(|&index| index < self.registers)?)
    }

    fn load(&mut self, xmm: u8, register: Register) -> Option<()> {
        let source = self.locate(register)?;
        self.instruction(if let Operand::Xmm(_) = source { COPY } else { LOAD }, xmm, source);
        Some(())
    }

    fn store(&mut self, xmm: u8, register: Register) -> Option<()> {
        self.instruction(STORE, xmm, self.home(register)?);
        self.held = self.held.map(|held| held.filter(|&stale| stale != register));
        self.held[usize::from(xmm)] = (xmm >= FIRST_HOLDER).then_some(register);
        Some(())
    }

    fn constant_in_rax(&mut self, bits: u64) {
        self.bytes.extend([0x48, 0xb8]); // mov rax, bits
        self.bytes.extend(bits.to_le_bytes());
    }

    fn constant_in_xmm1(&mut self, value: f64) {
        self.constant_in_rax(value.to_bits());
        self.bytes.extend([0x66, 0x48, 0x0f, 0x6e, 0xc8]); // movq xmm1, rax
    }

    fn instruction(&mut self, (prefix, opcode): Opcode, xmm: u8, operand: Operand) {
        let (mode, other, offset) = match operand {
            Operand::Xmm(other) => (0xc0, other, None),
            Operand::Memory { base, offset } => (0x80, base, Some(offset)),
        };
        let high_bits = (xmm >> 3) << 2 | other >> 3;
        self.bytes.push(prefix);
        self.bytes.extend((high_bits != 0).then_some(0x40 | high_bits));
        self.bytes.extend([0x0f, opcode, mode | (xmm & 7) << 3 | other & 7]);
        self.bytes.extend(offset.into_iter().flat_map(i32::to_le_bytes));
    }
}

fn helper_for(function: Function) -> Helper {
    macro_rules! one_for_each {
        ($($name:ident)*) => {
            match function {
                $(Function::$name => helper!(|a, _| a.apply(Function::$name)),)*
            }
        };
    }
    one_for_each!(Sqrt Exp Ln Sin Cos Tan Sinh Cosh Tanh Abs Sign)
}
