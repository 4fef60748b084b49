package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of atoms that rules tie together, numbered from 0. No change to the program outside a
 * region affects its conclusions. Plainly true and plainly false atoms are folded into the rules.
 *
 * @param atoms the atoms, by number
 * @param rules the rules that could fire, in the program's order unless they are very many
 * @param heads for each rule, its heads by outcome; -1 for one that is plainly true
 * @param bodies for each rule, its literals: twice the atom's number, plus 1 if negated
 * @param unknowns for each rule, its unknown; the rules themselves lie all over memory
 * @param blocked for each rule, whether it negates a plainly true atom
 */
@SuppressWarnings("ArrayRecordComponent")
public record Region(
    List<Atom> atoms,
    List<Rule> rules,
    Rows heads,
    Rows bodies,
    @Nullable Unknown[] unknowns,
    boolean[] blocked) {

  /** The same with an unknown for each choice, so that a circuit has leaves for each. */
  public Region withOwnUnknowns() {
    @Nullable Unknown[] own = unknowns.clone();
    for (int rule = 0; rule < own.length; rule++) {
      Unknown shared = own[rule];
      if (shared != null && shared.fault() == null) {
        own[rule] = shared.copy();
      }
    }
    return new Region(atoms, rules, heads, bodies, own, blocked);
  }
}
