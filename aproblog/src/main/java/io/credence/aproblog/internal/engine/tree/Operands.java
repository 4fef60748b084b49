package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tables over some of a node's variables, to be multiplied. */
final class Operands {
  private final List<Variable> scope;
  private final List<Recipe> tables = new ArrayList<>();
  private final List<List<Variable>> scopes = new ArrayList<>();

  Operands(List<Variable> scope) {
    this.scope = scope;
  }

  /** Adds a table. It may have one last variable that the node has not. */
  void add(Recipe table, List<Variable> own) {
    tables.add(table);
    scopes.add(own);
  }

  /** What they say of some variables, scaled to sum to 1; null if there are none. */
  @Nullable Contraction normalised(List<Variable> kept) {
    return tables.isEmpty() ? null : contract(scope, kept, Contraction.Scaling.ALL_STATES);
  }

  /** The same, not scaled. */
  @Nullable Contraction unscaled(List<Variable> kept) {
    return tables.isEmpty() ? null : contract(scope, kept, Contraction.Scaling.NOTHING);
  }

  /** The chance of each state of that further variable, given some of the others. */
  Contraction conditional(Variable further, List<Variable> given) {
    return contract(with(scope, further), with(given, further), Contraction.Scaling.LAST_VARIABLE);
  }

  /** The chance of each joint state of some variables and that further one. */
  Contraction joint(Variable further, List<Variable> some) {
    return contract(with(scope, further), with(some, further), Contraction.Scaling.ALL_STATES);
  }

  static List<Variable> with(List<Variable> variables, Variable last) {
    List<Variable> all = new ArrayList<>(variables);
    all.add(last);
    return all;
  }

  static int[] positions(List<Variable> some, List<Variable> all) {
    int[] positions = new int[some.size()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = all.indexOf(some.get(i));
    }
    return positions;
  }

  /** A variable that no table has is not summed over. */
  private Contraction contract(
      List<Variable> all, List<Variable> kept, Contraction.Scaling scaling) {
    int[] sizes = Ints.filled(all.size(), 1);
    List<int[]> places = new ArrayList<>(scopes.size());
    for (List<Variable> own : scopes) {
      places.add(use(own, all, sizes));
    }
    return new Contraction(sizes, tables, places, use(kept, all, sizes), scaling);
  }

  private static int[] use(List<Variable> some, List<Variable> all, int[] sizes) {
    int[] positions = positions(some, all);
    for (int position : positions) {
      sizes[position] = all.get(position).size();
    }
    return positions;
  }
}
