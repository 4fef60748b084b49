package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.Unknown;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One ground instance of a labelled clause. Equality is identity. */
final class Choice {
  /** A head that the choice makes true when a body holds. */
  record Use(int position, Atom head, Body body, @Nullable Object match) {}

  final Definition definition;
  final Bindings bindings;
  final Unknown unknown;

  /** How the ground program uses the choice; empty until its rules are written. */
  private List<Use> uses = List.of();

  Choice(Definition definition, Bindings bindings, Unknown unknown) {
    this.definition = definition;
    this.unknown = unknown;
    this.bindings = bindings;
  }

  List<Use> uses() {
    return uses;
  }

  void add(Use use) {
    if (uses.isEmpty()) {
      uses = List.of(use);
      return;
    }
    if (uses.size() == 1) {
      uses = new ArrayList<>(uses);
    }
    uses.add(use);
  }
}
