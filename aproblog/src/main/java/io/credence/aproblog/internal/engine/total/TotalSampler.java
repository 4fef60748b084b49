package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.Approximator;
import io.credence.aproblog.internal.engine.approximate.Chance;
import io.credence.aproblog.internal.engine.approximate.Entangled;
import io.credence.aproblog.internal.engine.approximate.Unreliable;
import io.credence.aproblog.internal.engine.approximate.Worlds;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Splitter;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Samples several sums over one program, a component at a time. Under one draw of the labels the
 * components are independent, so their worlds can simply be laid side by side.
 */
public final class TotalSampler {
  /**
   * The steps of one pass for each of the settings' samples, where a step is one rule in 64 worlds
   * and takes about 10 ns. They buy from a quarter to four times as many draws as there are
   * samples.
   */
  private static final double STEPS_PER_SAMPLE = 5_000;

  /** Past so many steps for one draw, even a quarter takes too long, and the draws halve. */
  private static final double LARGE = 500_000;

  /**
   * The steps, for one draw, of sorting a sum's worlds, of weighing a component, and of a formula.
   */
  private static final int STEPS_PER_SUM = 1_000;

  private static final int STEPS_TO_WEIGH = 40;
  private static final int STEPS_PER_FORMULA = 20;

  /** The sums in hand have so many draws in all, which take 32 MB. */
  private static final int MOST_DRAWS = 1 << 16;

  /** A component with addends. Their lists are by the component's queries. */
  private static final class Part {
    final Component component;
    final List<EvidenceChoices> evidence = new ArrayList<>(0);
    int[] addends = {};
    int[] queries = {};
    boolean entangled;
    @Nullable WorldSource approximated;
    @Nullable Resampling resampling;

    Part(Component component) {
      this.component = component;
    }
  }

  private final Settings settings;
  private final List<Addend> addends;
  private final NamedRegion named;
  private final Truth truth;
  private final long[] ruleKeys;
  private final List<Part> parts = new ArrayList<>();

  /** The {@linkplain Unknown#doubt doubts} that some evidence depends on. */
  private final Set<Object> tested = new HashSet<>();

  private final LabelDraws draws;

  /** For each addend, its amount, its sum, and its place among that sum's. */
  private final double[] amounts;

  private final int[] sumOf;
  private final int[] places;
  private final Rows bySum;
  private double steps;

  private TotalSampler(
      List<Addend> given,
      int sums,
      List<Observation> evidence,
      Settings settings,
      Function<Shape, Circuit> circuits) {
    this.settings = settings;
    List<Atom> roots = new ArrayList<>(given.stream().map(Addend::atom).toList());
    evidence.forEach(seen -> roots.add(seen.atom()));
    long[] marks = new long[roots.size()];
    Arrays.setAll(
        marks,
        i ->
            i < given.size()
                ? Double.doubleToLongBits(given.get(i).amount()) + 3L * given.get(i).sum()
                : evidence.get(i - given.size()).value() ? 1 : 2);
    named = new NamedRegion(roots, marks);
    ruleKeys = Arrays.stream(named.ruleKeys).map(key -> Chance.key(settings.seed(), key)).toArray();
    addends = inOrder(given);
    amounts = addends.stream().mapToDouble(Addend::amount).toArray();
    sumOf = addends.stream().mapToInt(Addend::sum).toArray();
    bySum = Rows.grouping(sumOf, sums);
    places = new int[sumOf.length];
    for (int k = 0; k < bySum.size(); k++) {
      places[bySum.at(k)] = k - bySum.start(sumOf[bySum.at(k)]);
    }
    byte[] observed = new byte[named.region.atoms().size()];
    evidence.forEach(
        seen -> observed[named.numberOf(seen.atom())] = seen.value() ? Truth.TRUE : Truth.FALSE);
    Dependencies dependencies = new Dependencies(named.region);
    truth = new Truth(dependencies, observed);
    split(dependencies);
    if (!evidence.isEmpty()) {
      compileEvidence(observed, circuits);
    }
    List<Unknown> unknowns =
        parts.stream().flatMap(part -> part.component.unknowns().stream()).toList();
    draws = new LabelDraws(unknowns, affordable(steps + (double) STEPS_PER_SUM * sums), settings);
  }

  /**
   * The distribution of each sum. Inference must have found no fault in the rules or the evidence.
   *
   * @throws NoWorldsException if the evidence is impossible, or too entangled
   */
  public static List<Distribution> of(
      List<Addend> addends,
      int sums,
      List<Observation> evidence,
      Settings settings,
      Function<Shape, Circuit> circuits) {
    TotalSampler sampler = new TotalSampler(addends, sums, evidence, settings, circuits);
    sampler.parts.forEach(sampler::approximate);
    sampler.parts.forEach(sampler::weigh);
    List<Distribution> found = new ArrayList<>();
    while (found.size() < sums) {
      int first = found.size();
      found.addAll(
          sampler.sample(first, Math.min(sums, first + MOST_DRAWS / sampler.draws.count())));
    }
    return found;
  }

  /** Rounding depends on the order of adding, which so must not be that of the facts. */
  private List<Addend> inOrder(List<Addend> given) {
    record Numbered(int atom, Addend addend) {}
    return given.stream()
        .map(each -> new Numbered(named.numberOf(each.atom()), each))
        .sorted(
            Comparator.comparingInt(Numbered::atom)
                .thenComparingDouble(each -> each.addend.amount()))
        .map(Numbered::addend)
        .toList();
  }

  private void split(Dependencies dependencies) {
    int[] atomOf = addends.stream().mapToInt(each -> named.numberOf(each.atom())).toArray();
    boolean[] asked = new boolean[named.region.atoms().size()];
    Arrays.stream(atomOf).forEach(atom -> asked[atom] = true);
    Rows byAtom = Rows.grouping(atomOf, asked.length);
    for (Component component : Splitter.split(dependencies, truth, asked)) {
      Ints own = new Ints();
      Ints queries = new Ints();
      for (int query = 0; query < component.queries().length; query++) {
        for (int addend : byAtom.row(component.queries()[query])) {
          own.add(addend);
          queries.add(query);
        }
      }
      if (component.shape().hasEvidence()) {
        component.unknowns().forEach(each -> tested.add(each.doubt()));
      }
      if (!own.isEmpty()) {
        Part part = new Part(component);
        part.addends = own.toArray();
        part.queries = queries.toArray();
        parts.add(part);
        steps += component.rules().length + own.size();
        steps +=
            component.unknowns().stream()
                .mapToInt(
                    each ->
                        each.fault() == null && each.label().formula() != null
                            ? STEPS_PER_FORMULA
                            : 1)
                .sum();
      }
    }
  }

  /** Splits the evidence again, without the addends, and with an unknown for each choice. */
  private void compileEvidence(byte[] observed, Function<Shape, Circuit> circuits) {
    Region region = named.region.withOwnUnknowns();
    @Nullable Unknown[] own = region.unknowns();
    @Nullable Part[] partOf = new Part[own.length];
    parts.forEach(
        part -> Arrays.stream(part.component.rules()).forEach(rule -> partOf[rule] = part));
    Dependencies apart = new Dependencies(region);
    for (Component component :
        Splitter.split(apart, new Truth(apart, observed), new boolean[observed.length])) {
      Part part = partOf[component.rules()[0]];
      if (part != null && !part.entangled) {
        // The slots are numbered in the order of the rules.
        int[] rules = Arrays.stream(component.rules()).filter(rule -> own[rule] != null).toArray();
        try {
          Circuit circuit = circuits.apply(component.shape());
          part.evidence.add(new EvidenceChoices(circuit, rules, ~ruleKeys[component.rules()[0]]));
          steps += 2.0 * circuit.terms() + STEPS_TO_WEIGH;
        } catch (StepBudget.Overrun overrun) {
          part.entangled = true;
        }
      }
    }
  }

  private int affordable(double stepsPerDraw) {
    if (parts.stream().anyMatch(part -> part.entangled)) {
      return Worlds.DRAWS;
    }
    double samples = settings.samples();
    double fewest = samples / 4 * Math.min(1, LARGE / stepsPerDraw);
    double wanted =
        Math.max(fewest, Math.min(4 * samples, STEPS_PER_SAMPLE * samples / stepsPerDraw));
    return Integer.highestOneBit((int) Math.max(Histogram.GROUPS, Math.min(MOST_DRAWS, wanted)));
  }

  /**
   * Has the approximation draw the worlds, and gives its draws of the labels to all other parts.
   */
  private void approximate(Part part) {
    if (!part.entangled) {
      return;
    }
    String over = "its evidence is too entangled for the budget";
    if (!settings.approximate()) {
      throw new NoWorldsException(
          Problem.Kind.OVER_BUDGET, over + ". Raise that, or turn on the setting \"approximate\".");
    }
    List<Unknown> unknowns = part.component.unknowns();
    Label[] labels = unknowns.stream().map(Unknown::label).toArray(Label[]::new);
    try {
      Worlds worlds =
          Approximator.worlds(new Entangled(named.region, part.component, labels), settings);
      for (int slot = 0; slot < labels.length; slot++) {
        draws.adopt(unknowns.get(slot), worlds.outcomes(slot));
      }
      part.approximated =
          (draw, into) -> {
            Arrays.setAll(into, query -> worlds.holds(query, draw));
            return 0;
          };
    } catch (Unreliable why) {
      throw new NoWorldsException(
          Problem.Kind.OVER_BUDGET,
          "%s, and an approximation is not reliable: %s. Raise the budget or the samples."
              .formatted(over, why.getMessage()));
    }
  }

  private WorldSource worldsOf(Part part) {
    return part.approximated != null
        ? part.approximated
        : new ForwardWorlds(part.component, ruleKeys, part.evidence, draws);
  }

  /** Under {@code auto}, evidence has a say in the labels of its own case. */
  private void weigh(Part part) {
    if (settings.method() != Method.AUTO
        || part.component.unknowns().stream()
            .noneMatch(each -> draws.varies(each) && tested.contains(each.doubt()))) {
      return;
    }
    WorldSource source = worldsOf(part);
    long[] worlds = new long[part.component.queries().length];
    double[] means = new double[draws.count()];
    double[] logs = new double[means.length];
    for (int draw = 0; draw < means.length; draw++) {
      StepBudget.stopIfInterrupted();
      logs[draw] = source.sample(draw, worlds);
      for (int i = 0; i < part.addends.length; i++) {
        means[draw] +=
            amounts[part.addends[i]] * Long.bitCount(worlds[part.queries[i]]) / Long.SIZE;
      }
    }
    double target = 0;
    for (int addend : part.addends) {
      Estimate estimate = addends.get(addend).estimate();
      target += amounts[addend] * (estimate == null ? Double.NaN : estimate.mean());
    }
    part.resampling = new Resampling(means, logs, target);
  }

  private List<Distribution> sample(int first, int end) {
    SumTally[] tallies = new SumTally[end - first];
    Arrays.setAll(
        tallies,
        i ->
            new SumTally(
                Arrays.stream(bySum.row(first + i)).mapToObj(addends::get).toList(),
                draws.count()));
    boolean[] vary = new boolean[tallies.length];
    List<Part> adding = new ArrayList<>();
    for (Part part : parts) {
      int[] own =
          Arrays.stream(part.addends)
              .map(addend -> sumOf[addend])
              .filter(sum -> sum >= first && sum < end)
              .distinct()
              .toArray();
      if (own.length > 0) {
        adding.add(part);
        boolean varies = part.component.unknowns().stream().anyMatch(draws::varies);
        for (int sum : own) {
          vary[sum - first] |= varies;
          tallies[sum - first].rests(!part.entangled, part.resampling);
        }
      }
    }
    pass(adding, tallies, first, draws.count());
    // A large program has more draws than its steps would buy, for its quantiles' sake alone.
    double bought = STEPS_PER_SAMPLE * settings.samples() / steps;
    int again = (int) Math.min(draws.count(), Math.max(Histogram.GROUPS, bought));
    Arrays.stream(tallies).forEach(tally -> tally.findTail(again));
    pass(adding, tallies, first, again);
    List<Distribution> found = new ArrayList<>();
    for (int i = 0; i < tallies.length; i++) {
      found.add(tallies[i].distribution(vary[i]));
    }
    return found;
  }

  private void pass(List<Part> adding, SumTally[] tallies, int first, int count) {
    int end = first + tallies.length;
    for (int k = bySum.start(first); k < bySum.end(end - 1); k++) {
      int addend = bySum.at(k);
      if (truth.of(named.numberOf(addends.get(addend).atom())) == Truth.TRUE) {
        for (int draw = 0; draw < count; draw++) {
          tallies[sumOf[addend] - first].add(places[addend], amounts[addend], draw, -1);
        }
      }
    }
    for (Part part : adding) {
      WorldSource source = worldsOf(part);
      Resampling resampling = part.resampling;
      long[] worlds = new long[part.component.queries().length];
      for (int draw = 0; draw < count; draw++) {
        if (draw == 0 || worlds.length > Long.SIZE) {
          StepBudget.stopIfInterrupted();
        }
        source.sample(resampling == null ? draw : resampling.of(draw), worlds);
        for (int i = 0; i < part.addends.length; i++) {
          int addend = part.addends[i];
          if (sumOf[addend] >= first && sumOf[addend] < end) {
            tallies[sumOf[addend] - first].add(
                places[addend], amounts[addend], draw, worlds[part.queries[i]]);
          }
        }
      }
    }
  }
}
