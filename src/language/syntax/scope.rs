//! Giving each name its slot.
//!
//! Every name that a function mentions has a slot in its frame; while that is empty the global of
//! the same name shows through. A loop variable has a slot of its own, which ends with the loop.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Name, Symbol};

pub struct Symbols {
    names: Vec<Box<str>>,
    indices: FxHashMap<Box<str>, Symbol>,
    /// Parameters, loop variables and the names that functions define.
    locals: FxHashSet<Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self { names: Vec::new(), indices: FxHashMap::default(), locals: FxHashSet::default() };
        for name in Symbol::KNOWN {
            symbols.intern(name);
        }
        symbols
    }
}

impl Symbols {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let symbol = Symbol(self.names.len() as u32);
            self.names.push(name.into());
            self.indices.insert(name.into(), symbol);
            symbol
        })
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.indices.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0 as usize]
    }

    pub fn note_local(&mut self, symbol: Symbol) {
        self.locals.insert(symbol);
    }

    pub fn locals(&self) -> impl Iterator<Item = &str> {
        self.locals.iter().map(|&symbol| self.name(symbol))
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }
}

#[derive(Default)]
pub struct Frame {
    pub slots: u32,
    pub captures: Vec<(u32, u32)>,
    named: FxHashMap<Symbol, u32>,
    loop_variables: Vec<(Symbol, u32)>,
}

impl Frame {
    fn new_slot(&mut self) -> u32 {
        self.slots += 1;
        self.slots - 1
    }

    pub fn slot_of(&self, symbol: Symbol) -> Option<u32> {
        self.named.get(&symbol).copied()
    }
}

pub struct Scopes<'a> {
    pub symbols: &'a mut Symbols,
    /// The top level, then the functions being read.
    frames: Vec<Frame>,
}

impl<'a> Scopes<'a> {
    pub fn new(symbols: &'a mut Symbols) -> Self {
        Self { symbols, frames: vec![Frame::default()] }
    }

    fn innermost(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the top level is never left")
    }

    pub fn in_function(&self) -> bool {
        self.frames.len() > 1
    }

    pub fn resolve(&mut self, symbol: Symbol) -> Name {
        Name { symbol, slot: self.slot(self.frames.len() - 1, symbol) }
    }

    fn slot(&mut self, level: usize, symbol: Symbol) -> Option<u32> {
        let frame = &self.frames[level];
        let in_loop = frame.loop_variables.iter().rfind(|(other, _)| *other == symbol).map(|&(_, slot)| slot);
        let known = in_loop.or_else(|| frame.slot_of(symbol));
        if known.is_some() || level == 0 {
            return known;
        }
        let outer = self.slot(level - 1, symbol);
        let frame = &mut self.frames[level];
        let slot = frame.new_slot();
        frame.named.insert(symbol, slot);
        frame.captures.extend(outer.filter(|&outer| outer != Name::OF_NEW_FIELD).map(|outer| (slot, outer)));
        Some(slot)
    }

    pub fn loop_variable(&mut self, symbol: Symbol) -> Name {
        let frame = self.innermost();
        let slot = frame.new_slot();
        frame.loop_variables.push((symbol, slot));
        Name { symbol, slot: Some(slot) }
    }

    /// Hides the user's definition of `symbol` as a loop variable would.
    pub fn reserve(&mut self, symbol: Symbol) {
        self.innermost().loop_variables.push((symbol, Name::OF_NEW_FIELD));
    }

    /// A mark for [`Self::leave_loop`].
    pub fn enter_loop(&mut self) -> usize {
        self.innermost().loop_variables.len()
    }

    pub fn leave_loop(&mut self, mark: usize) {
        self.innermost().loop_variables.truncate(mark);
    }

    pub fn enter_function(&mut self, parameters: &[Symbol]) {
        parameters.iter().for_each(|&parameter| self.symbols.note_local(parameter));
        let named = parameters.iter().copied().zip(0..).collect();
        self.frames.push(Frame { slots: parameters.len() as u32, named, ..Frame::default() });
    }

    pub fn leave_function(&mut self) -> Frame {
        self.frames.pop().expect("a function was entered")
    }

    pub fn finish_top_level(&mut self) -> usize {
        std::mem::take(&mut self.frames[0].slots) as usize
    }
}
