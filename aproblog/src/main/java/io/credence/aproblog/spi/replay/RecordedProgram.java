package io.credence.aproblog.spi.replay;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A ground program as members of a record, and back. It holds the front end's names, as they are
 * shown anywhere, and none of its objects. The atom that is asked about comes first.
 */
final class RecordedProgram {
  private final Numbering<Atom> atoms = new Numbering<>(this::write);
  private final Numbering<Origin> origins = new Numbering<>(RecordedProgram::write);
  private final Numbering<Quantity> quantities = new Numbering<>(RecordedLabels::writeQuantity);
  private final Numbering<Unknown> labels = new Numbering<>(this::write);

  private RecordedProgram() {}

  static Members of(GroundProgram program, Atom asked) {
    RecordedProgram writer = new RecordedProgram();
    writer.atoms.of(asked);
    List<Members> rules = new ArrayList<>();
    List<Members> counts = new ArrayList<>();
    Set<Atom> counted = new HashSet<>();
    for (Rule rule : program.rules()) {
      Atom head = rule.heads()[0];
      if (head instanceof CountAtom count && counted.add(count)) {
        List<Atom> of = count.countingRules().stream().map(each -> each.positive()[0]).toList();
        counts.add(
            new Members().with("atom", writer.atoms.of(count)).with("of", writer.atoms.of(of)));
      } else if (!(head instanceof CountAtom || head.isPartOfACount())) {
        rules.add(writer.write(rule));
      }
    }
    List<Members> evidence = program.observations().stream().map(writer::write).toList();
    return new Members()
        .with("atoms", writer.atoms.written)
        .with("origins", writer.origins.written)
        .with("quantities", writer.quantities.written)
        .with("labels", writer.labels.written)
        .with("rules", rules)
        .with("counts", counts)
        .with("evidence", evidence);
  }

  private Members write(Atom atom) {
    if (atom instanceof CountAtom count) {
      return new Members()
          .with("atLeast", count.least())
          .with("origin", origins.of(count.origin()));
    }
    return atom.isAuxiliary()
        ? new Members().with("part", atom.key() instanceof Gloss gloss ? gloss.toString() : "")
        : new Members()
            .with("name", atom.toString())
            .with("baseRate", atom.baseRate())
            .with("asked", atom.isQueried() ? true : null);
  }

  private static Members write(Origin origin) {
    return new Members()
        .with("name", origin.name())
        .with("file", origin.place().file())
        .with("line", origin.place().line())
        .with("column", origin.place().column());
  }

  private Members write(Unknown unknown) {
    Members label =
        new Members().with("name", unknown.name()).with("origin", origins.of(unknown.origin()));
    if (unknown.fault() == null) {
      RecordedLabels.write(unknown.label(), quantities, label);
    }
    return label.with("fault", unknown.fault());
  }

  private Members write(Rule rule) {
    Unknown unknown = rule.unknown();
    return new Members()
        .with("origin", origins.of(rule.origin()))
        .with("heads", atoms.of(List.of(rule.heads())))
        .with("if", atoms.of(List.of(rule.positive())))
        .with("unless", atoms.of(List.of(rule.negative())))
        .with("label", unknown == null ? null : labels.of(unknown));
  }

  private Members write(Observation seen) {
    return new Members()
        .with("origin", origins.of(seen.origin()))
        .with("atom", atoms.of(seen.atom()))
        .with("value", seen.value());
  }

  /** What a session would conclude of the first atom; vacuous if a problem affects it. */
  static Estimate conclude(Members recorded, Settings settings) {
    GroundProgram program = new GroundProgram();
    List<Origin> origins = recorded.objects("origins", RecordedProgram::readOrigin);
    List<Atom> atoms = recorded.objects("atoms", atom -> readAtom(atom, origins, program));
    if (atoms.isEmpty()) {
      throw new IllegalArgumentException("program.atoms is missing");
    }
    List<Quantity> quantities = recorded.objects("quantities", RecordedLabels::readQuantity);
    List<Unknown> labels =
        recorded.objects("labels", label -> readUnknown(label, origins, quantities));
    recorded.objects("rules", rule -> readRule(rule, atoms, origins, labels)).forEach(program::add);
    for (Members each : recorded.objects("counts", count -> count)) {
      if (!(each.oneOf(atoms, "atom") instanceof CountAtom count)) {
        throw new IllegalArgumentException("program.counts names an atom without atLeast");
      }
      each.someOf(atoms, "of").forEach(atom -> program.add(count.counting(atom)));
    }
    for (Members seen : recorded.objects("evidence", each -> each)) {
      program.add(
          new Observation(
              seen.oneOf(atoms, "atom"), seen.flag("value"), seen.oneOf(origins, "origin"), null));
    }
    return Marginals.of(new Engine(settings).scenario(), atoms.subList(0, 1)).estimates().get(0);
  }

  private static Atom readAtom(Members atom, List<Origin> origins, GroundProgram program) {
    if (atom.has("atLeast")) {
      return CountAtom.of(Math.max(1, atom.whole("atLeast")), atom.oneOf(origins, "origin"));
    } else if (atom.has("part")) {
      return Atom.auxiliary(atom.text("part"));
    }
    Atom named = Atom.named(atom.text("name"), atom.number("baseRate"));
    if (atom.has("asked") && atom.flag("asked")) {
      program.query(named);
    }
    return named;
  }

  private static Origin readOrigin(Members origin) {
    return Origin.of(
        origin.text("name"),
        new Place(origin.text("file"), origin.whole("line"), origin.whole("column")));
  }

  private static Unknown readUnknown(Members label, List<Origin> origins, List<Quantity> all) {
    Origin origin = label.oneOf(origins, "origin");
    return label.has("fault")
        ? Unknown.faulty(label.text("name"), origin, label.text("fault"))
        : new Unknown(label.text("name"), origin, RecordedLabels.read(label, all));
  }

  private static Rule readRule(
      Members rule, List<Atom> atoms, List<Origin> origins, List<Unknown> labels) {
    Atom[] heads = rule.someOf(atoms, "heads").toArray(Rule.NO_ATOMS);
    Unknown unknown = rule.has("label") ? rule.oneOf(labels, "label") : null;
    if (unknown != null && unknown.fault() == null && unknown.label().outcomes() != heads.length) {
      throw new IllegalArgumentException(
          "the label \"%s\" does not fit the heads of its rule".formatted(unknown.name()));
    }
    return new Rule(
        heads,
        rule.someOf(atoms, "if").toArray(Rule.NO_ATOMS),
        rule.someOf(atoms, "unless").toArray(Rule.NO_ATOMS),
        unknown,
        rule.oneOf(origins, "origin"),
        null);
  }
}
