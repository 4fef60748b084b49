package io.credence.aproblog.internal.engine.influence;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Influence;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.TwinProgram;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks facts by what seeing or setting each would do to a target: one conclusion's probability, or
 * a sum of amounts × probabilities.
 *
 * <p>Each figure is by definition a what-if. Three shortcuts spare most of those: {@link
 * BasicEvents} and {@link Switches} come from one circuit's slopes; Bayes' rule turns two
 * inferences, given the conclusion and given its negation, into what seeing each fact would do; and
 * setting a fact moves only what depends on it. The rest cost two inferences each, within an
 * allowance.
 */
public final class Ranking {
  private static final Origin SEEN = Origin.of("influence", Place.of("what-if"));

  /** With shared labels, the shortcuts have a sampling error. So few facts do without them. */
  private static final int FEW = 64;

  /** A circuit with switches costs about as much as setting so many facts one by one. */
  private static final int FEW_TO_SWITCH = 3;

  /** The allowance for each step of the budget, and the costs, all in about a nanosecond each. */
  private static final double ALLOWANCE_PER_STEP = 1_000;

  private static final double PER_INFERENCE = 50_000;
  private static final double PER_RULE = 5_000;
  private static final double PER_TERM = 300;
  private static final double PER_TERM_AND_DRAW = 0.5;
  private static final double PER_APPROXIMATION = 1e9;

  /** What is left of a value after taking away nearly all of it is rounding below this share. */
  private static final double ROUNDING = 1e-14;

  private final Map<Atom, Double> weights;
  private final List<Atom> targets;
  private final @Nullable Atom conclusion;
  private final List<Observation> evidence;
  private final Estimator marginals;
  private final Settings settings;
  private final Set<Atom> causes;
  private final List<FactorDraft> rows;
  private final List<String> notes = new ArrayList<>();
  private final Map<Atom, Estimate> baseline = new HashMap<>();

  /** Whether the labels' means alone give other probabilities than the method does. */
  private final boolean drawn;

  private final int rules;
  private double value;
  private double costOfAll = PER_APPROXIMATION;
  private double allowance;
  private int fewestDraws = Integer.MAX_VALUE;

  /**
   * For a target in a program that holds no more than bears on it and on the candidates.
   *
   * @param weights the amount for each atom of a total; for a conclusion, 1 for that atom
   */
  public Ranking(
      Map<Atom, Double> weights,
      boolean ofConclusion,
      List<Atom> candidates,
      List<Observation> evidence,
      Settings settings,
      Estimator marginals) {
    this.weights = weights;
    this.evidence = evidence;
    this.marginals = marginals;
    targets = List.copyOf(weights.keySet());
    conclusion = ofConclusion ? targets.get(0) : null;
    causes = TwinProgram.ancestors(targets, atom -> false);
    Set<Rule> all = new HashSet<>();
    TwinProgram.ancestors(
            Stream.of(
                    targets.stream(), candidates.stream(), evidence.stream().map(Observation::atom))
                .flatMap(atoms -> atoms)
                .toList(),
            atom -> false)
        .forEach(atom -> all.addAll(atom.definitions()));
    rules = all.size();
    drawn = needsDraws(all, settings.method());
    this.settings =
        drawn
            ? settings
            : settings.withMethod(Method.PROBABILITY).withApproximate(settings.approximate());
    allowance = ALLOWANCE_PER_STEP * Math.max(settings.budget(), Settings.defaults().budget());
    rows = candidates.stream().map(FactorDraft::new).toList();
  }

  /** Under {@code auto}, the mean is that at the labels' means if no label is used twice. */
  private static boolean needsDraws(Set<Rule> rules, Method method) {
    Set<Unknown> used = new HashSet<>();
    for (Rule rule : rules) {
      Unknown unknown = rule.unknown();
      if (unknown != null && unknown.fault() == null && !unknown.label().isFixed()) {
        boolean shared = !used.add(unknown) || unknown.label().formula() != null;
        if (method == Method.SAMPLING || (method == Method.AUTO && shared)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The ranking, under this name for the target.
   *
   * @throws InputException if the target has a problem
   */
  public Influence rank(String subject, Function<Shape, Circuit> circuits) {
    List<Estimate> estimates = marginals.of(targets, evidence, settings);
    for (int i = 0; i < targets.size(); i++) {
      baseline.put(targets.get(i), estimates.get(i));
    }
    value = weighted(targets, estimates);
    boolean exact = estimates.stream().allMatch(Estimate::exact);
    rows.forEach(row -> row.exact = exact);
    if (exact) {
      bySlopes(circuits);
    }
    if (drawn && fewestDraws < settings.samples()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Some figures are means over only %,d draws of the shared labels.",
              fewestDraws));
    }
    seen(rows.stream().filter(row -> Double.isNaN(row.probability)).toList());
    rows.forEach(
        row -> row.information = conclusion == null ? Double.NaN : row.mutualInformation());
    set();
    Comparator<FactorDraft> byEffect =
        Comparator.comparingDouble(row -> order(Math.abs(row.setTrue - row.setFalse)));
    Comparator<FactorDraft> first =
        Comparator.comparingDouble(
            row ->
                order(
                    conclusion != null
                        ? row.information
                        : value - Math.min(row.setTrue, row.setFalse)));
    List<Influence.Factor> factors =
        rows.stream()
            .filter(row -> !Double.isNaN(row.probability))
            .sorted(first.thenComparing(byEffect).thenComparing(FactorDraft.BY_NAME))
            .map(row -> row.factor(value))
            .toList();
    return new Influence(subject, value, factors, notes);
  }

  /** Large ones first, equal ones together in spite of rounding, and missing ones last. */
  private static double order(double figure) {
    return Double.isNaN(figure) ? Double.POSITIVE_INFINITY : -(float) figure + 0.0;
  }

  private double weighted(List<Atom> atoms, List<Estimate> estimates) {
    double sum = 0;
    for (int i = 0; i < atoms.size(); i++) {
      sum += weights.getOrDefault(atoms.get(i), 0.0) * estimates.get(i).mean();
    }
    return sum;
  }

  private void bySlopes(Function<Shape, Circuit> circuits) {
    BasicEvents events;
    try {
      events = new BasicEvents(weights, evidence, circuits);
    } catch (StepBudget.Overrun overrun) {
      return;
    }
    costOfAll =
        PER_RULE * rules
            + events.terms() * (PER_TERM + (drawn ? PER_TERM_AND_DRAW * settings.samples() : 0));
    if (drawn && (events.hasEvidence() || canAskEach())) {
      return;
    }
    Set<Atom> tested =
        TwinProgram.ancestors(evidence.stream().map(Observation::atom).toList(), atom -> false);
    Map<Boolean, List<FactorDraft>> byKind =
        rows.stream()
            .filter(row -> !tested.contains(row.atom))
            .collect(Collectors.partitioningBy(row -> BasicEvents.isOne(row.atom)));
    List<FactorDraft> basic = byKind.getOrDefault(true, List.of());
    setAll(basic, events, atom -> atom);
    for (FactorDraft row : basic) {
      row.probability = BasicEvents.probabilityOf(row.atom);
      row.seenTrue = row.setTrue;
      row.seenFalse = row.setFalse;
    }
    List<FactorDraft> derived =
        byKind.getOrDefault(false, List.of()).stream()
            .filter(row -> causes.contains(row.atom))
            .toList();
    if (derived.size() > FEW_TO_SWITCH) {
      Switches switches =
          new Switches(weights, evidence, derived.stream().map(row -> row.atom).toList());
      try {
        setAll(
            derived,
            new BasicEvents(switches.weights, switches.evidence, circuits),
            switches.events::get);
      } catch (StepBudget.Overrun overrun) {
        // The switches spoil what made a diagram small, so each fact is set by itself.
      }
    }
  }

  private void setAll(List<FactorDraft> facts, BasicEvents events, UnaryOperator<Atom> eventOf) {
    if (facts.isEmpty()) {
      return;
    }
    Map<Atom, BasicEvents.Changes> changes = events.changes(settings, drawn);
    double from = drawn && conclusion != null ? events.sum() : value;
    for (FactorDraft row : facts) {
      BasicEvents.Changes own =
          changes.getOrDefault(eventOf.apply(row.atom), new BasicEvents.Changes(0, 0));
      row.setTrue = moved(from, own.ifTrue());
      row.setFalse = moved(from, own.ifFalse());
    }
    fewestDraws = Math.min(fewestDraws, events.draws());
  }

  /**
   * The value after a change that was found {@code from} a probability of other draws. It goes the
   * same share of the way to 0 or to 1, so that what is certain stays so.
   */
  private double moved(double from, double found) {
    boolean other = from != value && from > 0 && from < 1;
    double change = !other ? found : found * (found < 0 ? value / from : (1 - value) / (1 - from));
    double result = Math.abs(value + change) <= ROUNDING * Math.abs(value) ? 0 : value + change;
    return conclusion == null ? result : Math.max(0, Math.min(1, result));
  }

  private boolean canAskEach() {
    return rows.size() <= FEW && 4 * rows.size() * costOfAll <= allowance;
  }

  /** Finds the facts' own probabilities, and what seeing them would do. */
  private void seen(List<FactorDraft> open) {
    if (open.isEmpty()) {
      return;
    }
    List<Atom> atoms = open.stream().map(row -> row.atom).toList();
    try {
      if (conclusion != null && !(drawn && canAskEach())) {
        byBayes(open, atoms, conclusion);
        return;
      }
      List<Estimate> own = marginals.of(atoms, evidence, settings);
      boolean each = canAskEach();
      for (int i = 0; i < open.size(); i++) {
        FactorDraft row = open.get(i);
        row.probability = row.read(own.get(i));
        row.seenTrue = each && row.probability > 0 ? given(row, true) : Double.NaN;
        row.seenFalse = each && row.probability < 1 ? given(row, false) : Double.NaN;
      }
    } catch (InputException problem) {
      if (open.size() == rows.size()) {
        throw problem;
      }
      notes.add("Only basic events are ranked: " + problem.reason());
    }
  }

  private double given(FactorDraft row, boolean truth) {
    if (row.probability == (truth ? 1 : 0)) {
      return value;
    }
    List<Estimate> estimates = marginals.of(targets, with(row.atom, truth), settings);
    estimates.forEach(row::read);
    return weighted(targets, estimates);
  }

  private List<Observation> with(Atom atom, boolean truth) {
    return Stream.concat(evidence.stream(), Stream.of(new Observation(atom, truth, SEEN, null)))
        .toList();
  }

  private void byBayes(List<FactorDraft> open, List<Atom> atoms, Atom target) {
    List<Estimate> ifHolds =
        value > 0 ? marginals.of(atoms, with(target, true), settings) : List.of();
    List<Estimate> ifFails =
        value < 1 ? marginals.of(atoms, with(target, false), settings) : List.of();
    for (int i = 0; i < open.size(); i++) {
      FactorDraft row = open.get(i);
      double holds = value > 0 ? row.read(ifHolds.get(i)) : 0;
      double fails = value < 1 ? row.read(ifFails.get(i)) : 0;
      double present = value * holds + (1 - value) * fails;
      double absent = value * (1 - holds) + (1 - value) * (1 - fails);
      row.probability = present / (present + absent);
      row.seenTrue = value * holds / present;
      row.seenFalse = value * (1 - holds) / absent;
    }
  }

  /** The most informative facts come first, and then those that most rules read. */
  private void set() {
    List<FactorDraft> open =
        rows.stream()
            .filter(row -> Double.isNaN(row.setTrue) && !Double.isNaN(row.probability))
            .sorted(
                Comparator.<FactorDraft>comparingDouble(row -> order(row.information))
                    .thenComparingInt(row -> -row.readers)
                    .thenComparing(FactorDraft.BY_NAME))
            .toList();
    int skipped = 0;
    String cause = "each takes an inference of its own. Rank fewer facts, or raise the budget.";
    for (FactorDraft row : open) {
      StepBudget.stopIfInterrupted();
      if (allowance <= 0 && causes.contains(row.atom)) {
        skipped++;
        continue;
      }
      Set<Atom> reached = TwinProgram.descendants(List.of(row.atom), causes::contains);
      List<Atom> affected = reached.stream().filter(weights::containsKey).toList();
      try {
        double ifTrue = after(row, true, affected);
        row.setFalse = after(row, false, affected);
        row.setTrue = ifTrue;
      } catch (InputException problem) {
        skipped++;
        allowance -= PER_APPROXIMATION;
        cause = problem.reason();
      }
    }
    if (skipped > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "What setting would do is left out for %,d of the facts: %s",
              skipped,
              cause));
    }
  }

  private double after(FactorDraft row, boolean truth, List<Atom> affected) {
    double before = weighted(affected, affected.stream().map(baseline::get).toList());
    double rest = affected.size() == targets.size() ? 0 : value - before;
    if (affected.stream().allMatch(row.atom::equals)) {
      return rest + (truth ? weights.getOrDefault(row.atom, 0.0) : 0);
    }
    TwinProgram twin = new TwinProgram(affected, evidence, Map.of(row.atom, truth));
    allowance -= PER_INFERENCE + costOfAll * twin.program().rules().size() / rules;
    List<Estimate> estimates =
        marginals.of(twin.asked, List.copyOf(twin.program().observations()), settings);
    estimates.forEach(row::read);
    allowance -= row.exact || costOfAll == PER_APPROXIMATION ? 0 : PER_APPROXIMATION;
    return rest + weighted(affected, estimates);
  }
}
