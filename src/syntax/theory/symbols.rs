//! One spelling for each of Isabelle's symbols, with a way back to places in the file.

use crate::span::Span;
use crate::syntax::lexer::is_blank;
use crate::syntax::token::raise;

/// The symbols that outlines use, as `name=character`.
const NAMED: &str = "and=∧ or=∨ not=¬ longrightarrow=⟶ longleftrightarrow=⟷ forall=∀ exists=∃ \
    noteq=≠ le=≤ ge=≥ in=∈ notin=∉ inter=∩ union=∪ subseteq=⊆ equiv=≡ Rightarrow=⇒ lambda=λ \
    lbrace=⦃ rbrace=⦄ lparr=⦇ rparr=⦈ langle=⟨ rangle=⟩ guillemotleft=« guillemotright=» open=‹ \
    close=› comment=― acute=´ parallel=∥ leftarrow=← approx=≈ prec=≺ zero=𝟘 one=𝟙 ^sub=⇩ ^sup=⇧ \
    ^bsub=⇘ ^esub=⇙ \
    alpha=α beta=β gamma=γ delta=δ epsilon=ε zeta=ζ eta=η theta=θ iota=ι kappa=κ mu=μ nu=ν xi=ξ \
    pi=π rho=ρ sigma=σ tau=τ upsilon=υ phi=φ chi=χ psi=ψ omega=ω Gamma=Γ Delta=Δ Theta=Θ Lambda=Λ \
    Xi=Ξ Pi=Π Sigma=Σ Upsilon=Υ Phi=Φ Psi=Ψ Omega=Ω lbrakk=⟦ rbrakk=⟧ Longrightarrow=⟹ \
    Sum=∑";

/// The text of a theory with its symbols as characters.
pub struct Symbols {
    /// A symbol that no outline uses is U+FFFD.
    pub text: String,
    /// For each byte of `text`, and for its end, the offset in the file.
    origins: Vec<u32>,
}

impl Symbols {
    pub fn new(file: &str) -> Symbols {
        let named = NAMED.split(' ').filter_map(|entry| entry.split_once('='));
        let named: rustc_hash::FxHashMap<&str, &str> = named.collect();
        let (mut text, mut origins) = (String::new(), Vec::new());
        let (mut rest, mut in_subscript) = (file, false);
        while let Some(first) = rest.chars().next() {
            let origin = (file.len() - rest.len()) as u32;
            if let Some((name, after)) = symbol_name(rest) {
                text += named.get(name).unwrap_or(&"\u{FFFD}");
                (rest, in_subscript) = (after, false);
            } else {
                let raised = raise(first);
                match (first, raised) {
                    (_, Some(plain)) if in_subscript => text.push(plain),
                    (_, Some(plain)) => text.extend(['⇩', plain]),
                    ('ᴿ', _) => text += "⇧R",
                    ('ᴬ', _) => text += "⇧A",
                    ('ᵉ', _) => text += "⇧e",
                    ('‖', _) => text.push('∥'),
                    ('𝟬', _) => text.push('𝟘'),
                    ('𝟭', _) => text.push('𝟙'),
                    _ => text.push(if is_blank(first) { ' ' } else { first }),
                }
                (rest, in_subscript) = (&rest[first.len_utf8()..], raised.is_some());
            }
            origins.resize(text.len(), origin);
        }
        origins.push(file.len() as u32);
        Symbols { text, origins }
    }

    /// The place in the file of a range of `text`.
    pub fn place(&self, range: Span) -> Span {
        Span {
            start: self.origins[range.start] as usize,
            end: self.origins[range.end] as usize,
        }
    }
}

/// The name in `\<name>`, and what follows.
fn symbol_name(input: &str) -> Option<(&str, &str)> {
    let inside = input.strip_prefix(r"\<")?;
    let length = inside.find(|c: char| !c.is_ascii_alphanumeric() && !"^_".contains(c))?;
    Some((&inside[..length], inside[length..].strip_prefix('>')?))
}
