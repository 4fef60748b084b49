package io.credence.drools.internal.runtime;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.internal.ground.Atom;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * One uncertain fact in a session: its atom, the twin that uncertain rules match while some rule
 * derives it, and the conclusion that ordinary rules match while its probability is above 0.
 */
final class Node {
  final FactState twin;
  final Atom atom;

  /** The atom in an array, shared by the many rules that need just that. */
  final Atom[] alone;

  /** The hash of the fields under which the table keeps this node. */
  int hash;

  @Nullable FactHandle twinHandle;
  @Nullable FactState conclusion;
  @Nullable FactHandle conclusionHandle;

  /** The latest estimate, until it is published. */
  @Nullable Estimate pending;

  /** Whether the node is listed as one whose twin may have to come or go. */
  boolean touched;

  /** Whether the node is listed for publishing. */
  boolean listed;

  /** Whether an object in a field has changed since Drools last evaluated the twin. */
  boolean twinOutdated;

  /** Whether a field's hash or object has changed since Drools last indexed the conclusion. */
  boolean conclusionOutdated;

  /** Whether an object in a field has left the session, so that an equal one should replace it. */
  boolean holdsDeparted;

  /** The facts that share this one's first ancestor, and how many steps below that one it is. */
  @Nullable Lineage lineage;

  int depth;

  /** Whether the lineage was too large when this fact joined it, so that no rule may match it. */
  boolean cutOff;

  /** The node for the fact that {@code name} stands for. */
  Node(FactState name, int hash) {
    this.hash = hash;
    twin = name.blankCopy();
    atom = Atom.named(this, FactShape.of(name).baseRate());
    alone = new Atom[] {atom};
    twin.node = this;
  }

  static Node of(Atom atom) {
    return (Node) atom.key();
  }

  @Override
  public String toString() {
    return FactText.atom(twin);
  }
}
