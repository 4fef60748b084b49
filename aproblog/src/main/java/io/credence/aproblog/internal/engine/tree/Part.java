package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.Ratio;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Families on which evidence depends, and that rules tie together by other means than a shared
 * cause, a summary or a long chain. Its weight for a draw of the labels is the chance of its own
 * evidence given all the other: the least subtree that holds that evidence is contracted with it
 * and without it.
 */
final class Part implements Node.Watcher, Message.Owner {
  /** A part with so many nodes holds on to its weights, which then cost little for each. */
  private static final int NODES_TO_PIN = 48;

  /** What a node of the subtree sends up, with the part's evidence and without; null if flat. */
  private record Sent(Node from, @Nullable Contraction with, @Nullable Contraction without) {}

  final List<Family> members = new ArrayList<>(2);
  final List<Factor> observed = new ArrayList<>(2);
  boolean dissolved;

  /** All of its group as one part, if some shared cause owns that; and whether this one does. */
  @Nullable Part whole;

  boolean ownsWhole;

  /** The last pass down that has brought its weight up to date. */
  int visit;

  @Nullable Message weight;

  private final Agenda agenda;

  /** The families that it weighs, and some that it did. */
  private final List<Family> weighed = new ArrayList<>(2);

  private int weighedWhenTidied = 4;

  /** The subtree, each node before the one above it. */
  private List<Node> nodes = List.of();

  Part(Agenda agenda) {
    this.agenda = agenda;
    agenda.partChanges++;
  }

  void weighs(Family family) {
    weighed.add(family);
    if (weighed.size() > 2 * weighedWhenTidied) {
      Set<Family> once = new LinkedHashSet<>(weighed());
      weighed.clear();
      weighed.addAll(once);
      weighedWhenTidied = Math.max(4, weighed.size());
    }
  }

  List<Family> weighed() {
    weighed.removeIf(family -> family.retired || !family.weighedBy.contains(this));
    return weighed;
  }

  void dissolve() {
    dissolved = true;
    agenda.partChanges++;
    agenda.unplaced.remove(this);
    leave();
  }

  /** Finds its subtree, and has the next pass down come there. */
  void place() {
    leave();
    JunctionTree tree = observed.get(0).home().tree;
    Set<Node> seen = new HashSet<>();
    Queue<Node> deepest = new PriorityQueue<>(Node.HIGHEST_FIRST.reversed());
    observed.stream()
        .map(Factor::home)
        .filter(home -> home.tree == tree && seen.add(home))
        .forEach(deepest::add);
    List<Node> found = new ArrayList<>();
    while (!deepest.isEmpty()) {
      Node node = deepest.remove();
      found.add(node);
      Node above = node.parent();
      if (above != null && !deepest.isEmpty() && seen.add(above)) {
        deepest.add(above);
      }
      if (node instanceof Clique) {
        node.watch(this);
      }
    }
    nodes = List.copyOf(found);
    tree.touchDown(observed.get(0).home());
  }

  /** Names its weight anew, once the messages into its subtree are final; true if that differs. */
  boolean weigh() {
    ContentHash name = recipe().name();
    if (weight != null && weight.name().equals(name)) {
      return false;
    }
    weight = new Message(name, this);
    if (nodes.size() >= NODES_TO_PIN) {
      weight.pin();
    }
    return true;
  }

  @Override
  public Recipe recipe() {
    Map<Node, List<Sent>> below = new HashMap<>();
    Sent sent = null;
    for (Node node : nodes) {
      boolean top = node == nodes.get(nodes.size() - 1);
      if (top || node instanceof Clique) {
        sent = new Sent(node, contract(node, top, below, true), contract(node, top, below, false));
        below.computeIfAbsent(node.parent(), junction -> new ArrayList<>(2)).add(sent);
      }
    }
    Contraction with = Objects.requireNonNull(Objects.requireNonNull(sent).with);
    return sent.without == null ? with : new Ratio(with, sent.without);
  }

  private @Nullable Contraction contract(
      Node node, boolean top, Map<Node, List<Sent>> below, boolean evidence) {
    Operands operands = new Operands(node.scope);
    if (!(node instanceof Clique clique)) {
      addBelow((Junction) node, below, evidence, operands);
      if (node.message != null) {
        operands.add(node.message, node.scope);
      }
      return operands.unscaled(List.of());
    }
    for (Factor factor : clique.factors) {
      boolean own = factor.observed && isOwn(factor.family().part);
      Recipe table = own && !evidence ? factor.unobserved : factor.table;
      if (table != null) {
        operands.add(table, factor.scope);
      }
    }
    clique.children.forEach(child -> addBelow(child, below, evidence, operands));
    if (top) {
      clique.parent.addAllBut(List.of(clique), operands);
    }
    return operands.unscaled(top ? List.of() : clique.parent.scope);
  }

  private boolean isOwn(@Nullable Part part) {
    return part != null && (part == this || part.whole == this);
  }

  private static void addBelow(
      Junction junction, Map<Node, List<Sent>> below, boolean evidence, Operands operands) {
    List<Clique> inside = new ArrayList<>();
    List<Recipe> tables = new ArrayList<>();
    for (Sent sent : below.getOrDefault(junction, List.of())) {
      inside.add((Clique) sent.from);
      Recipe table = evidence ? sent.with : sent.without;
      if (table != null) {
        tables.add(table);
      }
    }
    if (tables.size() > Junction.FEW) {
      int states = Variable.jointSize(junction.scope);
      ProductTree product =
          new ProductTree(
              (one, other) -> Contraction.product(states, one, other, Contraction.Scaling.NOTHING),
              Integer.MAX_VALUE);
      tables.sort(Comparator.comparingLong(table -> table.name().low()));
      tables.forEach(product::add);
      tables = List.of(product.product());
    }
    tables.forEach(table -> operands.add(table, junction.scope));
    junction.addFromBelow(inside, operands);
  }

  private void leave() {
    nodes.forEach(node -> node.unwatch(this));
    nodes = List.of();
  }

  @Override
  public void changedBelow() {
    // The pass down follows.
  }

  @Override
  public void visited() {
    // The reader of beliefs weighs it, since it has to know when.
  }

  @Override
  public void lost(Clique clique) {
    agenda.unplaced.add(this);
  }
}
