package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes some of a family's rules as a factor. Alike ones share their conditional. */
final class FactorWriter {
  /** A few hundred bytes each. A session seldom has more than a few dozen kinds. */
  private static final int CONDITIONALS_KEPT = 4096;

  /**
   * What a factor is to say.
   *
   * @param atoms the family's atoms
   * @param earlier what the family's earlier rules made true, if it has any
   */
  record Request(
      List<Atom> atoms,
      List<Rule> rules,
      @Nullable Variable earlier,
      long seenTrue,
      long seenFalse) {}

  private final TableStore store;
  private final Cache<ContentHash, Conditional> conditionals = new Cache<>(CONDITIONALS_KEPT);
  private long variables;

  FactorWriter(TableStore store) {
    this.store = store;
  }

  /** The bit for an atom in the states of these atoms; 0 if it is not one of them. */
  static long bitOf(Atom atom, List<Atom> atoms) {
    int index = atoms.indexOf(atom);
    return index < 0 ? 0 : 1L << index;
  }

  /** The factor. It defines the {@code former} variable, if that has the right states. */
  Factor write(Request request, Function<Atom, Family> families, @Nullable Variable former) {
    List<Variable> scope = parents(request, families);
    if (Variable.jointSize(scope) > Clique.MOST_STATES / 2) {
      throw new Unsuited();
    }
    List<Conditional.Step> steps = new ArrayList<>(request.rules.size());
    List<Factor.Use> uses = new ArrayList<>(request.rules.size());
    SampleLayout layout = store.layout();
    for (Rule rule : request.rules) {
      Unknown unknown = rule.unknown();
      long seed = unknown == null ? 0 : layout.seedOf(unknown);
      if (unknown != null && layout.fractionsOf(unknown.label()) > 0) {
        uses.add(new Factor.Use(unknown, seed, layout.fractionsOf(unknown.label())));
      }
      long own = 0;
      for (Atom atom : rule.positive()) {
        own |= bitOf(atom, request.atoms);
      }
      long[] heads = new long[rule.heads().length];
      Arrays.setAll(heads, i -> bitOf(rule.heads()[i], request.atoms));
      steps.add(
          new Conditional.Step(
              masks(rule.positive(), request.atoms, scope, families),
              masks(rule.negative(), request.atoms, scope, families),
              own,
              heads,
              unknown == null ? null : unknown.label(),
              seed));
    }
    Conditional conditional =
        conditionalOf(
            new Conditional.Text(
                request.atoms.size(),
                scope.stream().map(parent -> parent.states).toList(),
                request.earlier != null,
                steps,
                request.seenTrue,
                request.seenFalse));
    boolean same = former != null && Arrays.equals(former.states, conditional.states);
    scope.add(same ? former : new Variable(++variables, conditional.states));
    return new Factor(List.copyOf(scope), conditional, List.copyOf(uses));
  }

  private Conditional conditionalOf(Conditional.Text text) {
    ContentHash name = text.name();
    Conditional conditional = conditionals.get(name);
    if (conditional == null) {
      conditional = Conditional.of(text, name, store);
      conditionals.put(name, conditional, 1);
    }
    return conditional;
  }

  private static List<Variable> parents(Request request, Function<Atom, Family> families) {
    List<Variable> parents = new ArrayList<>();
    if (request.earlier != null) {
      parents.add(request.earlier);
    }
    for (Rule rule : request.rules) {
      for (Atom[] side : List.of(rule.positive(), rule.negative())) {
        for (Atom atom : side) {
          if (isParent(atom, request.atoms) && !parents.contains(families.apply(atom).variable())) {
            parents.add(families.apply(atom).variable());
          }
        }
      }
    }
    return parents;
  }

  private static long[] masks(
      Atom[] side, List<Atom> own, List<Variable> parents, Function<Atom, Family> families) {
    long[] masks = new long[parents.size()];
    for (Atom atom : side) {
      if (isParent(atom, own)) {
        Family parent = families.apply(atom);
        masks[parents.indexOf(parent.variable())] |= bitOf(atom, parent.atoms);
      }
    }
    return masks;
  }

  private static boolean isParent(Atom atom, List<Atom> own) {
    return !atom.isSettled() && !own.contains(atom);
  }
}
