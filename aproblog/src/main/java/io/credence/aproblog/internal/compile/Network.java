package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.flat.Ints;
import io.credence.aproblog.internal.flat.LongIndex;
import io.credence.aproblog.internal.flat.PagedList;
import java.util.ArrayList;
import java.util.List;

/**
 * A shape as variables with finitely many values, and factors over them. An atom is a constant, or
 * says that one variable has one value. Atoms past the shape's own stand for parts of rules.
 */
final class Network {

  /** How a variable's factors together give it its value. */
  enum Kind {
    /** One factor lists the distribution. */
    TABULATED,
    /** True or false by guess. A true guess stands if one of the factors fired. */
    DISJUNCTION,
    /** True or false by guess. A true guess stands if the factors that fired found it. */
    CYCLIC
  }

  /** A variable, and the factors that have it as their head. */
  record Variable(Kind kind, int size, List<Factor> definitions) {}

  private final List<Variable> variables = new PagedList<>();
  private final List<Factor> constraints = new PagedList<>();

  /** For each atom, its variable and value; or -1, and 1 or 0 for its truth. */
  private final Ints variableOf;

  private final Ints valueOf;

  Network(int atoms) {
    variableOf = new Ints(atoms);
    valueOf = new Ints(atoms);
    for (int atom = 0; atom < atoms; atom++) {
      newAtom();
    }
  }

  /** A further atom, false until it is bound. */
  int newAtom() {
    variableOf.add(-1);
    valueOf.add(0);
    return variableOf.size() - 1;
  }

  int newVariable(Kind kind, int size) {
    variables.add(new Variable(kind, size, new ArrayList<>(1)));
    return variables.size() - 1;
  }

  void bind(int atom, int variable, int value) {
    variableOf.set(atom, variable);
    valueOf.set(atom, value);
  }

  void fix(int atom, boolean truth) {
    bind(atom, -1, truth ? 1 : 0);
  }

  void add(Factor factor) {
    if (factor.head() >= 0) {
      variables.get(factor.head()).definitions().add(factor);
    }
    if (factor.constrains()) {
      constraints.add(factor);
    }
  }

  boolean hasCycles() {
    for (Variable variable : variables) {
      if (variable.kind() == Kind.CYCLIC) {
        return true;
      }
    }
    return false;
  }

  Variable variable(int variable) {
    return variables.get(variable);
  }

  int variableOf(int atom) {
    return variableOf.get(atom);
  }

  int valueOf(int atom) {
    return valueOf.get(atom);
  }

  /** The distinct variables of these literals, in ascending order. */
  int[] variablesOf(int[] literals) {
    Ints found = new Ints(literals.length);
    for (int literal : literals) {
      found.add(variableOf(literal >> 1));
    }
    return found.toSortedSet();
  }

  /** How many values the variables can take together. */
  double combinations(int[] scope) {
    double product = 1;
    for (int variable : scope) {
      product *= variable(variable).size();
    }
    return product;
  }

  /**
   * The factors that these atoms and the evidence depend on. Their variables go to {@code seen}.
   */
  List<Factor> ancestry(int[] atoms, LongIndex seen) {
    List<Factor> factors = new PagedList<>();
    for (int atom : atoms) {
      if (variableOf(atom) >= 0) {
        seen.number(variableOf(atom));
      }
    }
    for (Factor constraint : constraints) {
      if (constraint.head() >= 0) {
        seen.number(constraint.head());
      } else {
        take(constraint, factors, seen);
      }
    }
    for (int next = 0; next < seen.size(); next++) {
      for (Factor definition : variable((int) seen.key(next)).definitions()) {
        take(definition, factors, seen);
      }
    }
    return factors;
  }

  private static void take(Factor factor, List<Factor> factors, LongIndex seen) {
    factors.add(factor);
    for (int parent : factor.parents()) {
      seen.number(parent);
    }
  }
}
