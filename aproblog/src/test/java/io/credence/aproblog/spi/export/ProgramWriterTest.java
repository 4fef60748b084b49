package io.credence.aproblog.spi.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgramWriterTest {
  private record Key(String functor, List<Object> fields) {}

  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);
  private static final Origin RULE = Origin.of("Stolen card", new Place("fraud.udrl", 7, 1));
  private static final Naming BY_KEY =
      new Naming() {
        @Override
        public String functor(Atom atom) {
          return ((Key) atom.key()).functor();
        }

        @Override
        public List<Object> fields(Atom atom) {
          return ((Key) atom.key()).fields();
        }
      };

  private final GroundProgram program = new GroundProgram();

  private Atom atom(String functor, Object... fields) {
    Atom atom = Atom.named(new Key(functor, Arrays.asList(fields)), 0.5);
    program.query(atom);
    return atom;
  }

  private void choice(Unknown unknown, Atom... heads) {
    program.add(new Rule(heads, Rule.NO_ATOMS, Rule.NO_ATOMS, unknown, unknown.origin(), null));
  }

  private void rule(Atom head, List<Atom> positive, Atom... negative) {
    program.add(
        new Rule(new Atom[] {head}, positive.toArray(Atom[]::new), negative, null, RULE, null));
  }

  private static Unknown unknown(Label label) {
    return new Unknown("label", RULE, label);
  }

  private Results infer() {
    return Program.parse("export.pl", ProgramWriter.write(program, BY_KEY, false))
        .infer(FIRST_ORDER);
  }

  @Test
  void sharedLabelIsWrittenOnceUnderItsRulesName() {
    Unknown shared = unknown(Label.of(Beta.of(3, 3)));
    Atom first = atom("Stolen", 1);
    Atom second = atom("Stolen", 2);
    choice(shared, first);
    choice(shared, second);
    rule(atom("Both"), List.of(first, second));

    assertThat(ProgramWriter.write(program, BY_KEY, false))
        .contains(
            """
            % Stolen card (fraud.udrl:7:1)
            :- instances_of("Stolen card", "label").
            beta(3,3)::stolen_card_1(Match).
            'Stolen'(1) :- stolen_card_1(1).
            'Stolen'(2) :- stolen_card_1(2).
            'Both' :- 'Stolen'(1), 'Stolen'(2).
            """);
    // The slope of θ² at ½ is 1, and Beta(3,3) has variance 1/28.
    assertThat(infer().estimate("'Both'").variance()).isCloseTo(1.0 / 28, within(1e-12));
    assertThat(ProgramWriter.write(program, BY_KEY, true))
        .contains("0.5::stolen_card_1(Match).")
        .doesNotContain("beta(");
  }

  @Test
  void sharedDisjunctionStaysExclusiveWithinEachMatch() {
    Unknown shared = unknown(Label.of(Dirichlet.of(1, 3)));
    Atom[] first = {atom("a", 1), atom("b", 1)};
    Atom[] second = {atom("a", 2), atom("b", 2)};
    choice(shared, first);
    choice(shared, second);
    rule(atom("same"), List.of(first));
    rule(atom("across"), List.of(first[0], second[1]));

    assertThat(infer().estimate("same").mean()).isZero();
    assertThat(infer().estimate("across").mean()).isCloseTo(0.25 * 0.75, within(1e-12));
  }

  @Test
  void helpersClashNeitherWithEachOtherNorWithTheUsersNames() {
    Atom taken = atom("condition_1");
    Atom other = atom("b");
    choice(unknown(Label.of(0.25)), taken);
    choice(unknown(Label.of(0.5)), other);
    Atom first = Atom.auxiliary("exists");
    Atom second = Atom.auxiliary("exists");
    rule(first, List.of(other));
    rule(second, List.of(taken));
    rule(atom("q"), List.of(first), second, Atom.auxiliary("empty"), atom("Never", 1));
    program.add(new Observation(other, true, RULE, null));

    assertThat(infer().estimate("q").mean()).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void anyValuesGiveDistinctAtomsAndCannotAddClauses() {
    Object[] values = {
      1,
      1L,
      "1",
      1.0,
      1e-20,
      2e-20,
      -0.0,
      Double.NaN,
      null,
      "null",
      true,
      Method.AUTO,
      'x',
      "x",
      new BigDecimal("0.10"),
      new BigDecimal("0.1"),
      new BigDecimal("1e999"),
      List.of("a", "b"),
      "\"). query(evil). %",
      "back\\",
      "two\nlines",
      "\uD800",
      ""
    };
    Origin hostile = Origin.of("x\nquery(evil).\r/*", new Place("a\nb", 1, 1));
    for (Object value : values) {
      choice(new Unknown("label", hostile, Label.of(0.5)), atom("it's", value));
    }
    for (String functor : List.of("query", "length", "is", ",", "")) {
      choice(unknown(Label.of(0.5)), atom(functor, 1, 2));
    }

    assertThat(infer().conclusions())
        .hasSize(values.length + 5)
        .allMatch(conclusion -> conclusion.estimate().mean() == 0.5);
  }

  @Test
  void labelWithoutAValueIsRefused() {
    choice(Unknown.faulty("label", RULE, "it is bad."), atom("a"));

    assertThatThrownBy(this::infer).hasMessage("fraud.udrl:7:1: it is bad.");
  }
}
