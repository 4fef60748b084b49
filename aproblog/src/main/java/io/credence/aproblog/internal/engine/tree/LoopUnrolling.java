package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a loop as rules without one, by Gaussian elimination on Horn clauses: an atom's
 * definitions are put in its place wherever it is read, and one that would support itself is
 * dropped. Then the atoms are settled in the opposite order. A sparse loop, such as a star or a
 * ring, so takes a few small factors for each atom, where one table of all its states would take 2
 * to the power of those.
 */
final class LoopUnrolling {
  /** The most pairs of a definition and a use that one atom may make. A ring has 6. */
  private static final int MOST_PAIRS = 16;

  /** That one atom holds where these others do, and some cause outside the loop. */
  private record Horn(int head, List<Integer> body) {}

  private final FactorWriter.Sheet sheet;
  private final @Nullable Origin origin;
  private final List<Map<Horn, List<Cause>>> definitions = new ArrayList<>();
  private final List<Set<Horn>> uses = new ArrayList<>();

  LoopUnrolling(int atoms, FactorWriter.Sheet sheet, @Nullable Origin origin) {
    this.sheet = sheet;
    sheet.inLoop = true;
    this.origin = origin;
    for (int atom = 0; atom < atoms; atom++) {
      definitions.add(new LinkedHashMap<>());
      uses.add(new LinkedHashSet<>());
    }
  }

  /** Adds a rule for one atom. {@code cause} is its label, and its conditions outside the loop. */
  void add(int head, Collection<Integer> body, Cause cause) {
    if (!body.contains(head)) {
      Horn horn = new Horn(head, List.copyOf(new TreeSet<>(body)));
      definitions.get(head).computeIfAbsent(horn, key -> new ArrayList<>()).add(cause);
      body.forEach(atom -> uses.get(atom).add(horn));
    }
  }

  /** The factor that settles each atom. */
  Factor[] settle(List<Atom> atoms) {
    Deque<Integer> order = new ArrayDeque<>();
    Queue<Long> cheapest = new PriorityQueue<>();
    BitSet gone = new BitSet();
    IntStream.range(0, atoms.size()).forEach(atom -> cheapest.add(turnOf(atom)));
    while (!cheapest.isEmpty()) {
      long turn = cheapest.remove();
      int atom = (int) turn;
      if (!gone.get(atom) && turn == turnOf(atom)) {
        if (turn >> Integer.SIZE > MOST_PAIRS) {
          throw new Unsuited(origin);
        }
        gone.set(atom);
        order.push(atom);
        eliminate(atom).forEach(neighbour -> cheapest.add(turnOf(neighbour)));
      }
    }
    Factor[] settled = new Factor[atoms.size()];
    for (int atom : order) {
      List<Cause> causes = new ArrayList<>();
      definitions
          .get(atom)
          .forEach(
              (horn, own) -> {
                List<Cause.Condition> body =
                    horn.body.stream()
                        .map(other -> Cause.Condition.isTrue(settled[other].variable()))
                        .toList();
                own.forEach(cause -> causes.add(cause.and(body)));
              });
      settled[atom] = sheet.settle(List.of(atoms.get(atom)), causes);
    }
    return settled;
  }

  private long turnOf(int atom) {
    return LongIndex.pair(definitions.get(atom).size() * uses.get(atom).size(), atom);
  }

  /** Leaves no rule that reads the atom, and gives the atoms whose rules that changes. */
  private Set<Integer> eliminate(int atom) {
    Map<Horn, List<Cause>> own = definitions.get(atom);
    Set<Integer> neighbours = new HashSet<>();
    own.keySet().forEach(horn -> forget(horn, neighbours));
    for (Horn use : List.copyOf(uses.get(atom))) {
      forget(use, neighbours);
      neighbours.add(use.head);
      List<Cause> causes = Objects.requireNonNull(definitions.get(use.head).remove(use));
      List<Horn> ways =
          own.keySet().stream().filter(horn -> !horn.body.contains(use.head)).toList();
      causes = ways.size() > 1 ? List.of(asOne(causes)) : causes;
      for (Horn way : ways) {
        Cause settled = asOne(Objects.requireNonNull(own.get(way)));
        own.put(way, List.of(settled));
        Set<Integer> body = new HashSet<>(use.body);
        body.remove(atom);
        body.addAll(way.body);
        causes.forEach(cause -> add(use.head, body, cause.and(settled.body())));
      }
    }
    return neighbours;
  }

  private void forget(Horn horn, Set<Integer> neighbours) {
    horn.body.forEach(other -> uses.get(other).remove(horn));
    neighbours.addAll(horn.body);
  }

  /** One certain rule in place of these. Its copies then agree, as copies of a choice would not. */
  private Cause asOne(List<Cause> causes) {
    Cause first = causes.get(0);
    if (causes.size() == 1 && first.unknown() == null && first.body().size() < 2) {
      return first;
    }
    return Cause.certain(List.of(Cause.Condition.isTrue(sheet.step(1, causes))), origin);
  }
}
