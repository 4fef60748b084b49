package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.drools.Credence;
import io.credence.drools.UncertainFact;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Records from live sessions, replayed by the command, which has neither rules nor classes. */
class ReplayCommandTest {
  private static final Path STORED = Path.of("../examples/fraud/record.json");

  /** Every kind of label, choice and evidence. */
  private static final String RULES =
      """
      package bank
      declare Loan id : int  years : int  sign : int end
      uncertain Slump()
      uncertain Jobless( loan : int ) base rate 0.1
      uncertain Ill( loan : int )
      uncertain Grade( loan : int, level : String )
      uncertain Default( loan : int )
      uncertain Run()
      uncertain fact Slump() observed 1 of 6
      uncertain rule "Laid off" opinion( 0.3, 0.5, 0.2 ) when Loan( $id : id ) Slump() then Jobless( $id ) end
      uncertain rule "Quits" observed 1 of $n when Loan( $id : id, $n : years ) then Jobless( $id ) end
      uncertain rule "Falls ill" observed 3 in 200 for $n when Loan( $id : id, $n : years ) then Ill( $id ) end
      uncertain rule "Any loan" odds( 0.1 to 0.4 ) when Loan( $id : id ) then Default( $id ) end
      uncertain rule "Years" odds( 0.8 to 0.95 ) for $n when Loan( $id : id, $n : years ) then Default( $id ) end
      uncertain rule "No work" odds( 5 ) when Jobless( $id : loan ) then Default( $id ) end
      uncertain rule "Bills" beta( 2, 9 ) when Ill( $id : loan ) then Default( $id ) end
      uncertain rule "Insured" probability( 0.3 ) when Loan( $id : id, id % 3 == 1 ) then not Jobless( $id ) end
      uncertain rule "Graded" when Default( $id : loan, loan % 2 == 0 )
      then one of Grade( $id, "a \\"mild\\" one" ) weight 3 Grade( $id, "grave\\n" ) weight 1.5 end
      uncertain rule "Guessed" when Loan( $id : id, id % 4 == 1 ) not Default( loan == $id )
      then one of Grade( $id, "good" ) probability 0.7 Grade( $id, "fair" ) probability 0.1 end
      uncertain rule "Many" observed 2 of 3 when at least 2 of Default( loan < 3 ) then Run() end
      evidence rule "Seen" when Loan( $id : id, sign == 1 ) then Default( $id ) end
      evidence rule "Heard" likelihood( 0.2, 0.7 ) when Loan( $id : id, sign == 2 ) then Jobless( $id ) end
      uncertain learned
          "Any loan" correlated fit( 1 )
          "Years"    correlated fit( -0.6, 0.8 )
          "Bills"    correlated fit( 0.3, 0.1 )
      end
      """;

  private static final Map<Method, KieBase> BASES = new HashMap<>();

  @TempDir Path folder;

  @Property(tries = 10, seed = "29", shrinking = ShrinkingMode.OFF)
  void recordsReplayToTheLastDigit(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    KieSession session = session(random.nextInt(4) == 0 ? Method.FIRST_ORDER : Method.AUTO);
    List<FactHandle> loans = new ArrayList<>();
    for (int id = random.nextInt(5) == 0 ? 40 : 2 + random.nextInt(5); id > 0; id--) {
      loans.add(insert(session, id, 3 + random.nextInt(3), random.nextInt(id < 8 ? 4 : 12)));
      if (id < 8) {
        session.fireAllRules();
      }
    }
    session.delete(loans.get(random.nextInt(loans.size())));
    session.fireAllRules();
    List<UncertainFact> some = conclusions(session);
    Collections.shuffle(some, random);
    some = some.subList(0, 3);
    Path file = Files.createTempFile("records", ".json");
    Files.writeString(
        file,
        some.stream().map(each -> Credence.record(session, each)).collect(Collectors.joining()));
    session.dispose();

    Cli run = Cli.run("replay", file, "--format", "json");
    Files.delete(file);

    assertThat(run.code()).as(run.toString()).isZero();
    for (int i = 0; i < some.size(); i++) {
      JsonNode replay = run.json().get("records").get(i);
      JsonNode replayed = replay.get("replayed");
      assertThat(replay.get("verdict").asText()).as(run.out()).isEqualTo("identical");
      assertThat(replayed).isEqualTo(replay.get("recorded"));
      assertThat(replay.get("session").get("mean").asDouble())
          .isEqualTo(some.get(i).getProbability())
          .isCloseTo(replayed.get("mean").asDouble(), within(1e-9));
      assertThat(replayed.get("variance").asDouble())
          .isCloseTo(some.get(i).getVariance(), within(1e-9));
    }
  }

  @Test
  void aRecordLeavesOutTheCasesThatOnlyShareItsCause() throws Exception {
    KieSession session = session(Method.AUTO);
    for (int id = 100; id < 620; id++) {
      insert(session, id, id, id < 102 ? 1 : 0);
    }
    session.fireAllRules();
    UncertainFact one =
        conclusions(session).stream()
            .filter(each -> each.toString().matches("Default.*=500\\b.*"))
            .findFirst()
            .orElseThrow();
    String record = Credence.record(session, one);
    session.dispose();

    assertThat(record).contains("Default(101)", "Any loan").doesNotContain("Default(600)");
    assertThat(record).hasSizeLessThan(30_000);
    assertThat(replay(record).out()).contains("Default(500) agrees");
  }

  @Test
  void aStoredRecordStillAgreesAlsoAsAnotherToolSavesIt() throws Exception {
    String stored = Files.readString(STORED);
    String resaved =
        "\uFEFF" + new Cli(0, stored, "").json().toPrettyString().replace("\n", "\r\n");

    assertThat(replay(stored).out()).contains("Fraud(11) agrees");
    assertThat(replay(resaved.replace(".0,", ",")).code()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "beta": [9.0, 3.0]  | "beta": [9.0, 3.001]  | Fraud(11) DISAGREES
          "estimate": {"mean": 0. | "estimate": {"mean": 0.0 | Fraud(11) DISAGREES
          "value": true       | "value": false        | Fraud(11) DISAGREES
          "record": 1         | "record": 2           | in a later format
          "record": 1         | "facts": 1            | is not a whole record: record is missing
          "heads": [0]        | "heads": [99]         | program.rules[0].heads is out of range
          "beta": [9.0, 3.0]  | "beta": [9.0]         | needs 2 beta
          "beta": [9.0, 3.0]  | "beta": [9.0, -3]     | is not a whole record
          "atom": "Fraud(11)" | "atom": "Fraud(12)"   | its program is not that of Fraud(12)
          """)
  void aChangedRecordDisagreesOrIsRefused(String old, String changed, String said)
      throws Exception {
    String stored = Files.readString(STORED);
    assertThat(stored).contains(old);

    Cli run = replay(stored.replace(old, changed));

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out() + run.err()).contains(said, "record.json");
  }

  @Test
  void aRecordThatIsCutShortIsRefused() throws Exception {
    String stored = Files.readString(STORED);
    for (int length : new int[] {0, 1, stored.length() / 2, stored.length() - 3}) {
      Cli run = replay(stored.substring(0, length));

      assertThat(run.code()).isEqualTo(1);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).contains("record.json").doesNotContain("Exception");
    }
  }

  private Cli replay(String record) throws Exception {
    return Cli.run("replay", Files.writeString(folder.resolve("record.json"), record));
  }

  private static KieSession session(Method method) {
    Settings settings = Settings.defaults().withMethod(method).withSamples(256).withSeed(1L << 60);
    return BASES
        .computeIfAbsent(
            method, m -> Credence.loader().withSettings(settings).loadText("bank.udrl", RULES))
        .newKieSession();
  }

  private static FactHandle insert(KieSession session, int id, int years, int sign)
      throws Exception {
    FactType type = session.getKieBase().getFactType("bank", "Loan");
    Object loan = type.newInstance();
    type.setFromMap(loan, Map.of("id", id, "years", years, "sign", sign));
    return session.insert(loan);
  }

  private static List<UncertainFact> conclusions(KieSession session) {
    List<UncertainFact> all = new ArrayList<>();
    session.getObjects(UncertainFact.class::isInstance).forEach(f -> all.add((UncertainFact) f));
    all.sort(Comparator.comparing(Object::toString));
    return all;
  }
}
