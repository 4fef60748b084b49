package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import io.credence.aproblog.Program;
import io.credence.beta.Beta;
import io.credence.beta.Opinion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** The values that an application exchanges go through a plain {@code ObjectMapper}. */
class JsonTest {
  private static final String LATE = Late.class.getName();
  private static final String DECLARED =
      """
      uncertain Shower( day : int )
      uncertain Soaked( day : int )
      uncertain fact Shower( 1 ) beta( 2, 6 )
      uncertain rule "rain" when Shower( $day : day ) then Soaked( $day ) end
      uncertain rule "hose" probability( 0.2 ) when then Soaked( 1 ) end
      """;

  private final ObjectMapper mapper = new ObjectMapper();

  /** Immutable, with no getters, and its constructor takes its fields out of order. */
  static final class Late extends UncertainFact {
    private final int train;
    private final int stop;

    Late(int stop, int train) {
      if (stop < 0 || train < 0) {
        throw new IllegalArgumentException("negative");
      }
      this.train = train;
      this.stop = stop;
    }
  }

  /** Nothing but its name in JSON leads to this class. */
  static final class NeverMade extends UncertainFact {
    List<String> tags = List.of();
  }

  /** A bean, as a client of KIE Server would have. */
  public static final class Soaked extends UncertainFact {
    public int day;
  }

  private <T> T read(String json, Class<T> type) throws IOException {
    return mapper.readValue(json.replace('\'', '"').replace("LATE", LATE), type);
  }

  private static UncertainFact conclusion(KieSession session, String type) {
    session.fireAllRules();
    return (UncertainFact)
        session.getObjects(fact -> fact.getClass().getSimpleName().equals(type)).iterator().next();
  }

  /** A field of each kind that Jackson would guess at. */
  static final class Mixed extends UncertainFact {
    double amount;
    short branch;
    boolean abroad;
    List<Long> ids = List.of();
    int[] codes = {};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0.5 | '' | "amount" must be a number
          12 | 1.7 | "branch" must be a whole number
          false | -1 | "abroad" must be true or false
          34 | 1.7 | "ids" must be a whole number
          56 | null | "codes" must be a whole number
          """)
  void aFieldIsNeverGuessedAt(String good, String bad, String reason) throws IOException {
    String json =
        "{'fact': {'%s': {'amount': 0.5, 'branch': 12, 'abroad': false, 'ids': [34], 'codes': [56]}}, 'value': true}"
            .formatted(Mixed.class.getName());

    assertThat(read(json, Evidence.class).getFact())
        .hasFieldOrPropertyWithValue("ids", List.of(34L));
    assertThatThrownBy(() -> read(json.replace(good, bad), Evidence.class))
        .hasMessageContaining(reason);
  }

  static List<ObjectMapper> mappers() {
    return List.of(
        new ObjectMapper(),
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE),
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE),
        new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_DEFAULT));
  }

  @ParameterizedTest
  @MethodSource("mappers")
  void aVarianceOfZeroComesBack(ObjectMapper mapper) throws IOException {
    Soaked sent = new Soaked();
    KieSession session = Rules.run(Plain.RULES, Uncertain.of(sent, 0.25));
    String json = mapper.writeValueAsString(conclusion(session, "Soaked"));

    Soaked received = mapper.readValue(json, Soaked.class);
    assertThat(received.getVariance()).isZero();
    assertThat(received.getOpinion()).isEqualTo(Opinion.certain(0.25, 0.5));
  }

  private static final class Plain {
    static final KieBase RULES = Rules.load("");
  }

  @ParameterizedTest
  @MethodSource("mappers")
  void valuesComeBackEqual(ObjectMapper mapper) throws IOException {
    Late late = new Late(3, 7);
    for (Object value :
        List.of(
            Opinion.observed(3, 11, 0.2),
            Opinion.certain(0.3, 0.5),
            Beta.of(1e-3, 4e9),
            Evidence.of(late, false),
            Evidence.likelihood(late, 0.9, 0.2),
            LabelValue.of("Fails", "observed 8 of 10"),
            Uncertain.of(late, 0.25),
            Uncertain.of(late, Opinion.vacuous(0.1)))) {
      assertThat(mapper.readValue(mapper.writeValueAsString(value), value.getClass()))
          .isEqualTo(value);
    }
  }

  @Test
  void evidenceIsWrittenAsTheManualSays() throws IOException {
    assertThat(mapper.<JsonNode>valueToTree(Evidence.of(new Late(3, 7), true)))
        .isEqualTo(
            read("{'fact': {'LATE': {'train': 7, 'stop': 3}}, 'value': true}", JsonNode.class));
    assertThat(read("{'belief': 0.5, 'disbelief': 0.3, 'uncertainty': 0.2}", Opinion.class))
        .isEqualTo(Opinion.of(0.5, 0.3, 0.2, 0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          beta.Opinion | {'belief': 0.9, 'disbelief': 0.9, 'uncertainty': 0} | must sum to 1
          beta.Opinion | {'belief': 1, 'disbelief': 0} | "uncertainty" is missing
          beta.Opinion | {'belief': '1', 'disbelief': 0, 'uncertainty': 0} | "belief" is not a number
          beta.Opinion | {'belief': 0, 'disbelief': 0, 'uncertainty': 1, 'base_rate': 0.1} | no property "base_rate"
          beta.Opinion | {'belief': 1, 'disbelief': 0, 'uncertainty': 0, 'probability': 0.2} | Leave it out
          beta.Beta | {'alpha': 0, 'beta': 1} | alpha is out of range
          beta.Beta | {'alpha': 1e999, 'beta': 1} | alpha is out of range
          beta.Beta | {} | "alpha" is missing
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}, 'value': -1} | "value" must be true or false
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}, 'ifTrue': '', 'ifFalse': 1} | "ifTrue" must be a number
          drools.Evidence | {'value': true} | without a fact
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}} | needs either "value"
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}, 'ifTrue': 0.5} | needs either
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}, 'value': false, 'ifTrue': 1, 'ifFalse': 0} | needs either
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}}, 'ifTrue': -2, 'ifFalse': 0} | likelihood
          drools.Evidence | {'fact': {'LATE': {'train': 7}}, 'value': true} | lacks "stop"
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': null}}, 'value': true} | lacks "stop"
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 1.5}}, 'value': true} | whole number
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': ''}}, 'value': true} | whole number
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 1, 'stop': 2}}, 'value': true} | given twice
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': -1}}, 'value': true} | negative
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'halt': 3}}, 'value': true} | Give its fields: train, stop
          drools.Evidence | {'fact': {'LATE': {'train': 7, 'stop': 3}, 'x': {}}, 'value': true} | more than its type
          drools.Evidence | {'fact': {'train': 7}, 'value': true} | names no type
          drools.Evidence | {'fact': 'Late(7, 3)', 'value': true} | names no type
          drools.Evidence | {'fact': {'io.credence.drools.UncertainFact': {}}, 'value': true} | is abstract
          drools.Uncertain | {'fact': {'LATE': {'train': 7, 'stop': 3}}} | without "opinion"
          """)
  void badInputIsRefused(String type, String json, String reason) {
    assertThatThrownBy(() -> read(json, Class.forName("io.credence." + type)))
        .isInstanceOf(JsonMappingException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void onlyAnUncertainTypeIsEverLoaded() throws IOException {
    List<String> asked = new ArrayList<>();
    ClassLoader watched =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            asked.add(name);
            return super.loadClass(name, resolve);
          }
        };
    mapper.setTypeFactory(mapper.getTypeFactory().withClassLoader(watched));
    String json = "{'fact': {'%s': {'tags': ['a']}}, 'value': true}";

    for (String name : List.of("java.util.ArrayList", "io.credence.drools.shop.Mark", "a/b", "")) {
      assertThatThrownBy(() -> read(json.formatted(name), Evidence.class))
          .hasMessageContaining("is not a known uncertain type");
    }
    String uncertain = getClass().getName() + "$NeverMade";
    assertThat(read(json.formatted(uncertain), Evidence.class).getFact())
        .hasFieldOrPropertyWithValue("tags", List.of("a"));
    assertThat(asked).containsExactly(uncertain);
  }

  @Test
  void registeredTypeMayHaveAShortName() throws IOException {
    mapper.registerSubtypes(new NamedType(Late.class, "late"));

    assertThat(read("{'fact': {'late': {'train': 7, 'stop': 3}}, 'value': true}", Evidence.class))
        .isEqualTo(Evidence.of(new Late(3, 7), true));
  }

  @Test
  void evidenceOnADeclaredTypeCountsInEachRuleBaseThatDeclaresIt() throws IOException {
    List<KieBase> versions = List.of(Rules.load(DECLARED), Rules.load(DECLARED));
    Evidence wet = read("{'fact': {'acme.Soaked': {'day': 1}}, 'value': true}", Evidence.class);

    for (KieBase rules : versions) {
      KieSession session = rules.newKieSession();
      session.insert(wet);
      assertThat(conclusion(session, "Shower").getProbability())
          .isCloseTo(0.25 / 0.4, within(1e-9));
      session.dispose();
    }
  }

  @Test
  void conclusionKeepsItsNumbersForAClient() throws IOException {
    KieSession session = Rules.load(DECLARED).newKieSession();
    UncertainFact wet = conclusion(session, "Soaked");
    session.dispose();

    JsonNode json = mapper.valueToTree(wet);
    Soaked received = mapper.treeToValue(json, Soaked.class);

    assertThat(json.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "day probability variance lower upper beta opinion method exact".split(" "));
    String text = mapper.writeValueAsString(wet);
    assertThat(text).containsOnlyOnce("exact");
    assertThat(mapper.readValue(text, wet.getClass()).estimate().exact()).isTrue();
    assertThat(mapper.writeValueAsString(received)).containsOnlyOnce("exact");
    assertThat(received.day).isEqualTo(1);
    assertThat(received.getProbability()).isCloseTo(1 - 0.75 * 0.8, within(1e-3));
    assertThat(received.getUpper()).isEqualTo(wet.getUpper());
    assertThat(received.getOpinion()).isEqualTo(wet.getOpinion());
    assertThat(received.estimate().exact()).isTrue();
    assertThat(mapper.writeValueAsString(Evidence.of(wet, true))).doesNotContain("probability");
  }

  @Test
  void estimateAndExplanationAreWritten() {
    Program program = Program.parse("rain.pl", "beta(2,6)::rain. wet :- rain. query(wet).");

    JsonNode json = mapper.valueToTree(program.explainer(Rules.FIRST_ORDER).explain("wet"));

    JsonNode estimate = json.get("estimate");
    assertThat(estimate.get("mean").asDouble()).isCloseTo(0.25, within(1e-9));
    assertThat(estimate.get("variance").asDouble()).isCloseTo(0.25 * 0.75 / 9, within(1e-9));
    assertThat(estimate.get("alpha").asDouble()).isCloseTo(2, within(1e-6));
    assertThat(estimate.at("/interval/level").asDouble()).isEqualTo(0.9);
    assertThat(estimate.at("/opinion/uncertainty").asDouble()).isCloseTo(0.25, within(1e-6));
    assertThat(estimate.get("exact").asBoolean()).isTrue();
    assertThat(json.at("/derivations/0/steps/0/atom").asText()).isEqualTo("wet");
  }
}
