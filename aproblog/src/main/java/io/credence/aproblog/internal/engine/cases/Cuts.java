package io.credence.aproblog.internal.engine.cases;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The conditions at which one case ends and another begins. They follow from a region's rules
 * alone, so that one more observation cannot move them. Three kinds are cut:
 *
 * <ul>
 *   <li>those on a <em>shared cause</em>, which more than {@link #MANY} instances of one rule read;
 *   <li>those that begin a <em>step</em> of a chain of at least that many. A step leads from one
 *       head of a rule to another head of that rule, over at most two atoms between them;
 *   <li>those by which a <em>summary</em> gathers at least {@link #GATHERED} atoms through one
 *       rule.
 * </ul>
 *
 * <p>Nothing is cut inside a family, and an observed atom links nothing to its readers anyway.
 */
public final class Cuts {
  /**
   * Up to so many signs, payments or steps are one case. It is a choice, which the manual states.
   */
  public static final int MANY = 32;

  /** So many observations of one cause are taken to be its own evidence, and not a data set. */
  public static final int MOST_OBSERVATIONS_OF_A_CAUSE = 1024;

  /** So many causes of one effect are a population, whose members have cases of their own. */
  public static final int GATHERED = 128;

  private static final int MOST_BETWEEN = 2;

  /** The cuts in one component, by the places of the literals in its shape's bodies. */
  public record InShape(BitSet shared, BitSet chained, BitSet gathered) {
    public static final InShape NONE = new InShape(new BitSet(0), new BitSet(0), new BitSet(0));

    boolean isCut(int literal) {
      return shared.get(literal) || chained.get(literal) || gathered.get(literal);
    }
  }

  private final Dependencies dependencies;
  private final Region region;
  private final BitSet observed;
  private final Families families;

  /**
   * For each rule, a number that all the instances of its written rule share; -1 if it has none.
   */
  private final int[] written;

  private final Ints instances = new Ints();

  /** For each named atom, the written rules that derive it. */
  private final Rows derivers = new Rows(16, 16);

  /** By the places of the literals in the region's bodies. */
  private final BitSet shared = new BitSet();

  private final BitSet chained = new BitSet();
  private final BitSet gathered = new BitSet();

  /**
   * Each step as its upper atom, its lower atom and its first literal; later families come later.
   */
  private final Ints steps = new Ints();

  /** The cuts in a region with these atoms observed. */
  public Cuts(Dependencies dependencies, BitSet observed) {
    this.dependencies = dependencies;
    this.observed = observed;
    region = dependencies.region();
    families = Families.of(region.atoms().size(), region.heads(), region.bodies());
    written = new int[region.rules().size()];
    Map<String, Integer> numbers = new HashMap<>();
    for (int rule = 0; rule < written.length; rule++) {
      boolean plainFact = region.unknowns()[rule] == null && region.bodies().length(rule) == 0;
      written[rule] =
          plainFact || region.blocked()[rule] ? -1 : count(region.rules().get(rule), numbers);
    }
    if (Arrays.stream(instances.toArray()).anyMatch(count -> count >= MANY)) {
      findSharedCauses();
      findChains();
    }
    for (int atom = 0; region.atoms().size() > GATHERED && atom < region.atoms().size(); atom++) {
      if (mayGather(atom)) {
        findGathered(atom);
      }
    }
  }

  /** The cuts in one of the region's components. */
  public InShape in(Component component) {
    if (shared.isEmpty() && chained.isEmpty() && gathered.isEmpty()) {
      return InShape.NONE;
    }
    InShape own = new InShape(new BitSet(), new BitSet(), new BitSet());
    Rows bodies = component.shape().clauses().bodies();
    for (int rule = 0; rule < bodies.rows(); rule++) {
      // A shape keeps the open literals of each body, in their order.
      int place = region.bodies().start(component.rules()[rule]);
      for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
        while (region.bodies().at(place) >> 1 != component.atoms()[bodies.at(k) >> 1]) {
          place++;
        }
        own.shared.set(k, shared.get(place));
        own.chained.set(k, chained.get(place));
        own.gathered.set(k, gathered.get(place++));
      }
    }
    return own;
  }

  private int count(Rule rule, Map<String, Integer> numbers) {
    int number = numbers.computeIfAbsent(rule.origin().name(), name -> instances.size());
    if (number == instances.size()) {
      instances.add(0);
    }
    instances.set(number, instances.get(number) + 1);
    return number;
  }

  private void findSharedCauses() {
    Rows bodies = region.bodies();
    LongIndex pairs = new LongIndex(64);
    Ints readers = new Ints();
    int[] pairAt = Ints.filled(bodies.size(), -1);
    for (int rule = 0; rule < written.length; rule++) {
      boolean frequent = written[rule] >= 0 && instances.get(written[rule]) > MANY;
      for (int k = bodies.start(rule); frequent && k < bodies.end(rule); k++) {
        int atom = bodies.at(k) >> 1;
        if (!observed.get(atom) && families.familyOf(atom) != familyOf(rule)) {
          pairAt[k] = pairs.number(LongIndex.pair(atom, written[rule]));
          if (pairAt[k] == readers.size()) {
            readers.add(0);
          }
          readers.set(pairAt[k], readers.get(pairAt[k]) + 1);
        }
      }
    }
    for (int k = 0; k < pairAt.length; k++) {
      if (pairAt[k] >= 0 && readers.get(pairAt[k]) > MANY) {
        shared.set(k);
      }
    }
  }

  /** False for nearly all atoms, which then need no walk. */
  private boolean mayGather(int head) {
    int literals = 0;
    for (int rule : dependencies.rulesFor(head)) {
      literals += region.bodies().length(rule);
    }
    Atom atom = region.atoms().get(head);
    return atom instanceof CountAtom || (literals >= GATHERED && !atom.isPartOfACount());
  }

  /** A count reads its atoms through a ladder of its own, which this descends. */
  private void findGathered(int head) {
    Rows bodies = region.bodies();
    Map<Integer, Ints> literals = new HashMap<>();
    Set<Integer> rungs = new HashSet<>();
    Ints waiting = new Ints();
    for (waiting.add(head); !waiting.isEmpty(); ) {
      for (int rule : dependencies.rulesFor(waiting.pop())) {
        for (int k = bodies.start(rule); written[rule] >= 0 && k < bodies.end(rule); k++) {
          int atom = bodies.at(k) >> 1;
          if (region.atoms().get(atom).isPartOfACount()) {
            if (rungs.add(atom)) {
              waiting.add(atom);
            }
          } else if (!observed.get(atom) && families.familyOf(atom) != families.familyOf(head)) {
            literals.computeIfAbsent(written[rule], key -> new Ints()).add(k);
          }
        }
      }
    }
    for (Ints own : literals.values()) {
      if (own.size() >= GATHERED
          && Arrays.stream(own.toArray()).map(k -> bodies.at(k) >> 1).distinct().count()
              >= GATHERED) {
        Arrays.stream(own.toArray()).forEach(gathered::set);
      }
    }
  }

  private int familyOf(int rule) {
    for (int k = region.heads().start(rule); k < region.heads().end(rule); k++) {
      if (region.heads().at(k) >= 0) {
        return families.familyOf(region.heads().at(k));
      }
    }
    return -1;
  }

  private void findChains() {
    for (int atom = 0; atom < region.atoms().size(); atom++) {
      if (!region.atoms().get(atom).isAuxiliary()) {
        Ints own = new Ints(4);
        for (int rule : dependencies.rulesFor(atom)) {
          if (written[rule] >= 0 && instances.get(written[rule]) > 1) {
            own.add(written[rule]);
          }
        }
        Arrays.stream(own.toSortedSet()).forEach(derivers::add);
      }
      derivers.endRow();
    }
    for (int family = 0; family < families.size(); family++) {
      for (int atom : families.atomsOf(family)) {
        if (derivers.length(atom) > 0) {
          climb(atom, atom, 0);
        }
      }
    }
    int[] above = new int[region.atoms().size()];
    int[] below = new int[above.length];
    for (int i = 0; i < steps.size(); i += 3) {
      above[steps.get(i + 1)] = Math.max(above[steps.get(i + 1)], above[steps.get(i)] + 1);
    }
    for (int i = steps.size() - 3; i >= 0; i -= 3) {
      below[steps.get(i)] = Math.max(below[steps.get(i)], below[steps.get(i + 1)] + 1);
      if (above[steps.get(i)] + 1 + below[steps.get(i + 1)] >= MANY) {
        chained.set(steps.get(i + 2));
      }
    }
  }

  /**
   * Notes the steps that end at {@code lower}, and pass through {@code from} or begin just above
   * it.
   */
  private void climb(int lower, int from, int between) {
    Rows bodies = region.bodies();
    for (int rule : dependencies.rulesFor(from)) {
      for (int k = bodies.start(rule); written[rule] >= 0 && k < bodies.end(rule); k++) {
        int upper = bodies.at(k) >> 1;
        if (shared.get(k)
            || observed.get(upper)
            || families.familyOf(upper) == families.familyOf(lower)) {
          continue;
        }
        if (families.familyOf(upper) != families.familyOf(from) && areAlike(upper, lower)) {
          steps.add(upper);
          steps.add(lower);
          steps.add(k);
        } else if (between < MOST_BETWEEN) {
          climb(lower, upper, between + 1);
        }
      }
    }
  }

  /** Whether one written rule derives both of these atoms. */
  private boolean areAlike(int upper, int lower) {
    for (int k = derivers.start(upper); k < derivers.end(upper); k++) {
      for (int j = derivers.start(lower); j < derivers.end(lower); j++) {
        if (derivers.at(k) == derivers.at(j)) {
          return true;
        }
      }
    }
    return false;
  }
}
