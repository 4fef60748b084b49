package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation.EvidenceEffect;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Phrases;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The query's probability without each piece of evidence. An atom that several rules observe is one
 * piece, since to leave out just one of them would change nothing.
 */
public final class EvidenceEffects {
  private static final int MOST_SHOWN = 20;
  private static final long RULES_ONE_BY_ONE = 300_000;
  private static final long RULES_FOR_SAMPLING = 10_000;
  private static final int FEWEST_ONE_BY_ONE = 3;

  /** Two means from the same draws differ by less than this. */
  private static final double SAME = 1e-6;

  /** Up to this many pieces are left out one by one, which keeps the others' simplifications. */
  private static final int FEW = 8;

  /** A change that is this small a part of the probability is rounding. */
  private static final double ROUNDING = 1e-9;

  /** The chance that a piece is waived: so small that two are as good as never waived together. */
  private static final double WAIVED = 1e-60;

  private final Inquiry inquiry;
  private final double probability;
  private final List<EvidenceEffect> effects = new ArrayList<>();

  private EvidenceEffects(Inquiry inquiry, double probability) {
    this.inquiry = inquiry;
    this.probability = probability;
  }

  /**
   * The largest effects on a query. Under {@code auto} they are by that method, so that they add up
   * to the conclusion, if there is little evidence; otherwise each label is at its mean.
   *
   * @param concluded the query's estimate under all the evidence
   * @param atMeans its probability with each label at its mean
   */
  public static List<EvidenceEffect> of(Inquiry inquiry, Estimate concluded, double atMeans) {
    List<Observation> pieces = pieces(inquiry.slice);
    if (inquiry.settings.method() == Method.AUTO
        && !pieces.isEmpty()
        && (long) pieces.size() * inquiry.slice.size() <= RULES_FOR_SAMPLING
        // A slice lacks the facts that only read a shared cause, and so may draw its cases
        // otherwise.
        && Math.abs(mean(inquiry, pieces, inquiry.settings).orElse(-1.0) - concluded.mean())
            <= SAME) {
      EvidenceEffects weighed = new EvidenceEffects(inquiry, concluded.mean());
      weighed.oneByOne(pieces, inquiry.settings);
      return weighed.largest();
    }
    EvidenceEffects search = new EvidenceEffects(inquiry, atMeans);
    if (pieces.size() <= FEW || !search.allAtOnce()) {
      search.oneByOne(pieces, inquiry.atMeans());
    }
    return search.largest();
  }

  /**
   * The effects of the nearest few observations on an approximate query, each by sampling again.
   */
  public static List<EvidenceEffect> sampled(Inquiry inquiry) {
    List<Observation> pieces = pieces(inquiry.slice);
    Estimate with = pieces.isEmpty() ? null : sample(inquiry, pieces);
    if (with == null) {
      return List.of();
    }
    EvidenceEffects search = new EvidenceEffects(inquiry, with.mean());
    int most = inquiry.slice.size() > RULES_FOR_SAMPLING / FEW ? FEWEST_ONE_BY_ONE : FEW;
    int answered = 0;
    for (Observation piece : pieces.subList(0, Math.min(most, pieces.size()))) {
      Estimate without = sample(inquiry, pieces.stream().filter(other -> other != piece).toList());
      answered += without == null ? 0 : 1;
      if (without != null
          && Inquiry.standsOut(
              with.mean() - without.mean(), with.variance() + without.variance())) {
        search.record(piece, without.mean());
      }
    }
    inquiry.notes.add(
        String.format(
            Locale.ROOT,
            "The effects of %,d of the %,d linked observations were sampled, the nearest first. Those within the sampling error are not shown.",
            answered,
            pieces.size()));
    return search.largest();
  }

  private static Optional<Double> mean(
      Inquiry inquiry, List<Observation> evidence, Settings settings) {
    Marginals found =
        Marginals.of(
            inquiry.compile(List.of(inquiry.slice.query), evidence),
            settings.withApproximate(false));
    return found.problems().isEmpty()
        ? Optional.of(found.estimates().get(0).mean())
        : Optional.empty();
  }

  private static @Nullable Estimate sample(Inquiry inquiry, List<Observation> evidence) {
    Marginals found =
        Marginals.of(
            inquiry.compile(List.of(inquiry.slice.query), evidence),
            inquiry.atMeans().withApproximate(true));
    return found.problems().isEmpty() ? found.estimates().get(0) : null;
  }

  private List<EvidenceEffect> largest() {
    effects.sort(
        Comparator.<EvidenceEffect>comparingDouble(each -> -(float) Math.abs(each.change()))
            .thenComparing(EvidenceEffect::evidence));
    if (effects.size() > MOST_SHOWN) {
      inquiry.notes.add(
          String.format(
              Locale.ROOT,
              "%,d observations move it. The %d that move it most are shown.",
              effects.size(),
              MOST_SHOWN));
    }
    return effects.subList(0, Math.min(MOST_SHOWN, effects.size()));
  }

  private static List<Observation> pieces(Slice slice) {
    Map<Atom, Observation> byAtom = new LinkedHashMap<>();
    slice.evidence.forEach(seen -> byAtom.putIfAbsent(seen.atom(), seen));
    return new ArrayList<>(byAtom.values());
  }

  /**
   * Weakens each piece to "it holds, or it is waived". The probability without it is then that of
   * the query given its waiver, and Bayes' rule gets all of these from two passes. False if the
   * weakened evidence is over the budget.
   */
  private boolean allAtOnce() {
    Slice slice = inquiry.slice.copy();
    List<Observation> pieces = pieces(slice);
    List<Atom> asked = new ArrayList<>();
    List<Observation> weakened = new ArrayList<>();
    Origin origin = pieces.get(0).origin();
    Unknown chance = new Unknown("waived", origin, Label.of(WAIVED));
    for (Observation piece : pieces) {
      Atom[] seen = {piece.atom()};
      Atom[] waiver = {Atom.auxiliary("waived")};
      Atom[] met = {Atom.auxiliary("met")};
      Atom[] none = Rule.NO_ATOMS;
      slice.program.add(new Rule(waiver, none, none, chance, origin, null));
      slice.program.add(new Rule(met, waiver, none, null, origin, null));
      slice.program.add(
          new Rule(
              met, piece.value() ? seen : none, piece.value() ? none : seen, null, origin, null));
      asked.add(waiver[0]);
      weakened.add(new Observation(met[0], true, origin, null));
    }
    asked.add(slice.query);
    Optional<double[]> waived = inquiry.probabilities(asked, weakened);
    if (waived.isEmpty()) {
      return false;
    }
    double query = waived.get()[pieces.size()];
    if (query == 0) {
      return probability == 0;
    }
    weakened.add(new Observation(slice.query, true, origin, null));
    Optional<double[]> givenQuery = inquiry.probabilities(asked, weakened);
    for (int i = 0; givenQuery.isPresent() && i < pieces.size(); i++) {
      double without = givenQuery.get()[i] * query / waived.get()[i];
      record(pieces.get(i), without < Math.sqrt(WAIVED) && probability == 0 ? 0 : without);
    }
    return givenQuery.isPresent();
  }

  private void oneByOne(List<Observation> pieces, Settings settings) {
    long start = inquiry.spent();
    int answered = 0;
    for (int i = 0; i < pieces.size(); i++) {
      if (i >= FEWEST_ONE_BY_ONE && inquiry.spent() - start > RULES_ONE_BY_ONE) {
        break;
      }
      List<Observation> others = new ArrayList<>(pieces);
      others.remove(i);
      Optional<Double> without = mean(inquiry, others, settings);
      if (without.isPresent()) {
        record(pieces.get(i), without.get());
        answered++;
      } else {
        inquiry.spend(RULES_ONE_BY_ONE / 2);
      }
    }
    if (answered < pieces.size()) {
      inquiry.notes.add(
          String.format(
              Locale.ROOT,
              "The effects of %,d of the %,d linked observations were worked out, the nearest"
                  + " first. The others would take too long, and may matter too.",
              answered,
              pieces.size()));
    }
  }

  private void record(Observation piece, double found) {
    double without = Math.min(1, found);
    double change = probability - without;
    if (Math.abs(change) > ROUNDING * Math.max(probability, without)) {
      String name = Phrases.literal(piece.atom(), piece.value());
      effects.add(new EvidenceEffect(name, piece.origin().name(), without, change));
    }
  }
}
