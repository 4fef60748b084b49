package io.credence.drools.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a node by its fields. A field's object may be changed while a node holds it, so a node
 * stays under the hash that it had when it was filed, until it is {@link #refile refiled}.
 */
final class NodeTable {

  /** Equal for facts with equal fields; with {@code exact}, only for the very same fact. */
  private record Key(FactState fact, int hash, boolean exact) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && (fact == that.fact
              || (!exact && !that.exact && FactShape.of(fact).sameFields(fact, that.fact)));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private final Map<Key, Node> nodes = new HashMap<>();

  @Nullable Node find(FactState fact, int hash) {
    return nodes.get(new Key(fact, hash, false));
  }

  /** Files the node, unless an equal one is there already. */
  void add(Node node) {
    nodes.putIfAbsent(new Key(node.twin, node.hash, false), node);
  }

  void remove(Node node) {
    nodes.remove(new Key(node.twin, node.hash, true));
  }

  /** Files a removed node under the hash that its fields have now. */
  void refile(Node node) {
    int hash = FactShape.of(node.twin).hash(node.twin);
    node.conclusionOutdated |= hash != node.hash;
    node.hash = hash;
    add(node);
  }

  Iterable<Node> all() {
    return nodes.values();
  }
}
