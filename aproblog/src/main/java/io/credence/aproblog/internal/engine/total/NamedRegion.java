package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.Chance;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some atoms and all that they depend on, in an order that follows from names and structure alone,
 * by colour refinement. Each rule has a key for its random numbers, made of its own names. So the
 * order in which facts came changes no result, and a new fact changes no other's draws.
 */
final class NamedRegion {
  /** Each round tells atoms of one name, such as auxiliary ones, apart one rule further. */
  private static final int ROUNDS = 3;

  final Region region;
  final long[] ruleKeys;

  private final IdentityHashMap<Atom, Integer> found = new IdentityHashMap<>();
  private final List<Atom> atoms = new ArrayList<>();
  private final int[] numbers;

  /** {@code marks} are added to the colours of the {@code roots}, for the roles that they have. */
  NamedRegion(List<Atom> roots, long[] marks) {
    roots.forEach(this::find);
    List<Rule> rules = new ArrayList<>();
    Set<Rule> choices = new HashSet<>();
    Rows heads = new Rows(0, 0);
    Rows bodies = new Rows(0, 0);
    for (int next = 0; next < atoms.size(); next++) {
      for (Rule rule : atoms.get(next).definitions()) {
        if (rule.heads().length == 1 || choices.add(rule)) {
          rules.add(rule);
          Arrays.stream(rule.heads()).forEach(head -> heads.add(find(head)));
          Arrays.stream(rule.positive()).forEach(atom -> bodies.add(2 * find(atom)));
          Arrays.stream(rule.negative()).forEach(atom -> bodies.add(2 * find(atom) + 1));
          heads.endRow();
          bodies.endRow();
        }
      }
    }
    long[] ofAtoms = atoms.stream().mapToLong(atom -> Chance.key(atom.toString())).toArray();
    long[] ofRules = rules.stream().mapToLong(NamedRegion::ownKey).toArray();
    absorb(ofRules, ofAtoms, heads, bodies);
    long[] keys = ofRules.clone();
    for (int i = 0; i < marks.length; i++) {
      ofAtoms[find(roots.get(i))] += Hashing.mix(marks[i]);
    }
    for (int round = 0; round < ROUNDS; round++) {
      absorb(ofRules, ofAtoms, heads, bodies);
      spread(ofRules, ofAtoms, heads, bodies);
    }
    int[] atomOrder = order(ofAtoms);
    int[] ruleOrder = order(ofRules);
    numbers = new int[atomOrder.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[atomOrder[i]] = i;
    }
    LongIndex taken = new LongIndex(keys.length);
    ruleKeys =
        Arrays.stream(ruleOrder).mapToLong(rule -> Chance.unique(keys[rule], taken)).toArray();
    @Nullable Unknown[] unknowns = new Unknown[ruleOrder.length];
    Rows literals = new Rows(bodies.rows(), bodies.size());
    for (int i = 0; i < ruleOrder.length; i++) {
      unknowns[i] = rules.get(ruleOrder[i]).unknown();
      int[] body = bodies.row(ruleOrder[i]);
      Arrays.setAll(body, k -> 2 * numbers[body[k] >> 1] + (body[k] & 1));
      Arrays.sort(body);
      Arrays.stream(body).forEach(literals::add);
      literals.endRow();
    }
    region =
        new Region(
            Arrays.stream(atomOrder).mapToObj(atoms::get).toList(),
            Arrays.stream(ruleOrder).mapToObj(rules::get).toList(),
            heads.inOrder(ruleOrder).map(head -> numbers[head]),
            literals,
            unknowns,
            new boolean[ruleOrder.length]);
  }

  /** The region's number for one of its atoms. */
  int numberOf(Atom atom) {
    return numbers[find(atom)];
  }

  private int find(Atom atom) {
    Integer known = found.putIfAbsent(atom, atoms.size());
    if (known != null) {
      return known;
    }
    atoms.add(atom);
    return atoms.size() - 1;
  }

  private static long ownKey(Rule rule) {
    Unknown unknown = rule.unknown();
    long name = Chance.key(rule.origin().name());
    return unknown == null || unknown.fault() != null
        ? name
        : Chance.key(name + Chance.key(unknown.name()), unknown.label().hashCode());
  }

  private static void absorb(long[] ofRules, long[] ofAtoms, Rows heads, Rows bodies) {
    for (int rule = 0; rule < ofRules.length; rule++) {
      long colour = ofRules[rule];
      for (int k = heads.start(rule); k < heads.end(rule); k++) {
        colour = Chance.key(colour, ofAtoms[heads.at(k)]);
      }
      for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
        colour += Chance.key(ofAtoms[bodies.at(k) >> 1], bodies.at(k) & 1);
      }
      ofRules[rule] = Hashing.mix(colour);
    }
  }

  private static void spread(long[] ofRules, long[] ofAtoms, Rows heads, Rows bodies) {
    for (int rule = 0; rule < ofRules.length; rule++) {
      for (int k = heads.start(rule); k < heads.end(rule); k++) {
        ofAtoms[heads.at(k)] += Chance.key(ofRules[rule], 2L + k - heads.start(rule));
      }
      for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
        ofAtoms[bodies.at(k) >> 1] += Chance.key(ofRules[rule], bodies.at(k) & 1);
      }
    }
  }

  private static int[] order(long[] colours) {
    return IntStream.range(0, colours.length)
        .boxed()
        .sorted(Comparator.comparingLong(each -> colours[each]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
