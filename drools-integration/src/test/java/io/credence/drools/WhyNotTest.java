package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.credence.aproblog.Place;
import io.credence.drools.FactExplanation.Kind;
import io.credence.drools.FactExplanation.Reason;
import io.credence.drools.internal.reasons.FactExplainer;
import io.credence.drools.internal.reasons.SessionFacts;
import io.credence.drools.spi.build.RuleBuild;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.ReleaseId;
import org.kie.api.io.Resource;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;

/** Public, so that rules can import its classes. */
public class WhyNotTest {
  /** Keeps its number to itself. */
  public static final class Card {
    private final String number;
    private final int limit;

    public Card(int limit, String number) {
      this.number = number;
      this.limit = limit;
    }

    public int getLimit() {
      return limit;
    }

    public boolean isTest() {
      return number.startsWith("0");
    }

    @Override
    public String toString() {
      return "Card *" + number.substring(number.length() - 2);
    }
  }

  /** Its constructor takes the fields in the other order. */
  public static final class Offer {
    public final int rate;
    public final int loan;

    public Offer(int loan, int rate) {
      this.rate = rate;
      this.loan = loan;
    }
  }

  private static final String RULES =
      """
      import io.credence.drools.WhyNotTest.Card; import io.credence.drools.WhyNotTest.Offer;
      global Integer floor
      declare Loan id : int  score : int end
      declare Job loan : int  failing : boolean end
      declare Decline loan : int @key end
      declare Note loan : int  text : String end
      declare Login @role( event ) @expires( 1h ) user : int end
      function boolean odd( int n ) { return n % 2 == 1; }
      uncertain Default( loan : int )
      uncertain Loss( loan : int )
      uncertain Shape( name : String )
      uncertain Zero( loan : int )
      uncertain Seen( n : int )
      uncertain Reach( n : int )
      uncertain Stolen( card : Card )
      uncertain Active( user : int )
      uncertain rule "Low" probability( 0.4 ) when Loan( $id : id, score < 600 ) then Default( $id ) end
      uncertain rule "Job" probability( 0.3 )
      when $l : Loan() Job( failing == true, loan == $l.id ) then Default( $l.id ) end
      uncertain rule "Loss" when Loan( $id : id ) exists Default( loan == $id ) then Loss( $id ) end
      uncertain rule "Near" when Loan( score > floor ) then Shape( "near" ) end
      uncertain rule "Not" when not Job( failing ) then Shape( "not" ) end
      uncertain rule "Sure" when not Seen( n == 4 ) then Shape( "sure" ) end
      uncertain rule "Maybe" when not Default() Loan( id == 9 ) then Shape( "maybe" ) end
      uncertain rule "All" when forall( Loan( $i : id ) Default( loan == $i ) ) then Shape( "all" ) end
      uncertain rule "Count" when at least 3 of Default() then Shape( "count" ) end
      uncertain rule "Sum" when accumulate( Loan( $s : score ); $t : max( $s ); $t > 800 ) then Shape( "sum" ) end
      uncertain rule "Eval" when Loan( id == 2, $i : id ) eval( odd( $i ) ) then Shape( "eval" ) end
      uncertain rule "Or" when Loan( id > 7 ) or Job( loan > 8 ) then Shape( "or" ) end
      uncertain rule "Off" enabled false when then Shape( "off" ) end
      uncertain rule "Both" when Seen( n == 5 ) not Seen( n == 5 ) then Shape( "both" ) end
      uncertain rule "Nil" probability( $s - $s ) when Loan( $id : id, $s : score ) then Zero( $id ) end
      uncertain rule "Seen" probability( 0.5 ) when Integer( $n : intValue ) then Seen( $n ) end
      uncertain rule "Next" when Seen( n == 3 ) then Seen( 4 ) end
      uncertain rule "Stop" when then not Seen( 1 ) end
      uncertain rule "Echo" when Seen( n == 6 ) then Seen( 7 ) end
      evidence rule "Looked" when then not Seen( 2 ) Seen( 3 ) not Seen( 7 ) end
      uncertain rule "Reach" when Integer( $n : intValue ) Reach( n == 3 - $n ) then Reach( $n ) end
      uncertain rule "Theft" when $c : Card( test == false, limit > 500 ) then Stolen( $c ) end
      uncertain rule "Recent" when Login( $u : user ) over window:time( 10m ) then Active( $u ) end
      uncertain rule "Twice" when $a : Login() Login( this after[ 1s, 1m ] $a ) then Shape( "twice" ) end
      uncertain rule "Last" when Login( user == 5 ) over window:length( 1 ) then Shape( "last" ) end
      rule "Decline" when Default( $id : loan, probability > 0.5 ) then insertLogical( new Decline( $id ) ); end
      rule "Offer" when Loan( $id : id, score > 650 ) then insert( new Offer( $id, 5 ) ); end
      rule "Note" when Loan( $id : id, score < 700 ) then
        Note note = new Note(); note.setLoan( $id ); note.setText( "low" ); insert( note ); end
      uncertain rule "Place" when Loan( 2, $s; ) Default( 1; ) Job( 2, true; ) then Shape( "place" ) end
      uncertain rule "Mix" when at least 3 of ( Default() or Job( failing ) ) then Shape( "mix" ) end
      uncertain rule "Pick" when Loan( id == 1, $i : id )
      then one of Shape( "none" ) weight $i - 1 Shape( "some" ) weight 1 end
      rule "Branch" when Job( $id : loan ) then if ( $id > 5 ) { insert( new Note( $id, "job" ) ); } end
      rule "Later" agenda-group "later" when Loan( $id : id ) then insert( new Note( $id, "later" ) ); end
      """;

  private static final Card CARD = new Card(100, "4111111111111234");
  private static KieSession session;

  /** One for most questions, which then share its builds. */
  private static FactExplainer explainer;

  @BeforeAll
  static void fire() throws ReflectiveOperationException {
    KieBase base = Rules.load(RULES);
    Properties options = new Properties();
    options.setProperty("drools.clockType", "pseudo");
    session = base.newKieSession(KieServices.get().newKieSessionConfiguration(options), null);
    session.setGlobal("floor", 710);
    insert("Loan", 1, 550);
    insert("Loan", 2, 600);
    insert("Loan", 3, 700);
    insert("Job", 1, true);
    insert("Job", 2, false);
    List.of(1, 2, 3, 5, 6, CARD).forEach(fact -> session.insert(fact));
    SessionPseudoClock clock = session.getSessionClock();
    insert("Login", 1);
    clock.advanceTime(11, TimeUnit.MINUTES);
    insert("Login", 2);
    session.fireAllRules();
    explainer = new FactExplainer(new SessionFacts(session));
  }

  private static void insert(String type, Object... values) throws ReflectiveOperationException {
    for (var made :
        session.getKieBase().getFactType("acme", type).getFactClass().getConstructors()) {
      if (made.getParameterCount() == values.length) {
        session.insert(made.newInstance(values));
      }
    }
  }

  private static List<Reason> whyNot(String fact) {
    FactExplanation explanation = explainer.explainNamed(fact);
    assertThat(explanation.present()).as(fact).isFalse();
    return explanation.whyNot();
  }

  private static List<String> messages(String fact) {
    return whyNot(fact).stream().map(Reason::message).toList();
  }

  @Test
  void eachRuleNamesTheConstraintThatTheFactInQuestionFails() {
    assertThat(whyNot("Default(2)"))
        .containsExactly(
            new Reason(
                "Low",
                Kind.NO_MATCH,
                new Place("rules.udrl", 17, 62),
                "score < 600",
                "Loan(2,600)",
                Map.of("score", "600"),
                "score < 600 fails for Loan(2,600), where score is 600.",
                List.of()),
            new Reason(
                "Job",
                Kind.NO_MATCH,
                new Place("rules.udrl", 19, 23),
                "failing == true",
                "Job(2,false)",
                Map.of("failing", "false"),
                "failing == true fails for Job(2,false), where failing is false.",
                List.of()));
  }

  @Test
  void absentConclusionIsFollowedDownAndALoopEnds() {
    FactExplanation further = whyNot("Loss(3)").get(0).because().get(0);
    assertThat(further.fact()).isEqualTo("Default(3)");
    assertThat(further.whyNot().get(1).message())
        .isEqualTo("Nothing matches Job( failing == true, loan == $l.id ), where $l.id is 3.");
    assertThat(Credence.explainFact(session, "Reach(1)").toString())
        .containsSubsequence(
            "Reach(1) is not", "Reach(2) is not", "Reach(1) is not", "The reasons are above.");
  }

  @Test
  void everyFormOfConditionSaysWhatStoodInItsWay() {
    Map<String, String> expected =
        Map.of(
            "near", "score > floor fails for Loan(3,700), where score is 700 and floor is 710.",
            "not", "not Job( failing ) fails because of Job(1,true).",
            "sure", "not Seen( n == 4 ) fails because of Seen(4).",
            "maybe", "id == 9 fails for Loan(3,700)",
            "all",
                "forall( Loan( $i : id ) Default( loan == $i ) ) fails because of Loan(2,600), where $i is 2.",
            "count", "at least 3 of Default() fails with a count of 1.",
            "sum", "$t > 800 fails, where $t is 700.",
            "eval", "eval( odd( $i ) ) fails, where $i is 2.",
            "off", "It is not enabled.",
            "twice", "this after[ 1s, 1m ] $a fails for Login(1)");
    expected.forEach(
        (name, message) ->
            assertThat(messages("Shape(" + name + ")")).last().asString().startsWith(message));
    assertThat(whyNot("Shape(or)"))
        .extracting(Reason::failed)
        .containsExactly("id > 7", "loan > 8");
    assertThat(whyNot("Shape(place)"))
        .extracting(Reason::failed)
        .containsExactly("Job( 2, true; )");
    assertThat(messages("Shape(mix)")).singleElement().asString().endsWith("a count of 2.");
    assertThat(whyNot("Shape(all)").get(0).because())
        .extracting(FactExplanation::fact)
        .containsExactly("Default(2)", "Default(3)");
    assertThat(whyNot("Shape(none)")).extracting(Reason::kind).containsExactly(Kind.ZERO_CHANCE);
    assertThat(messages("Active(1)"))
        .containsExactly("Login(1) is 660 s old, and so outside window:time( 10m ).");
  }

  @Test
  void derivedFactWithNoChanceSaysWhatTookIt() {
    Map.of(
            "Seen(1)", List.of(Kind.PREVENTED, "Stop"),
            "Seen(2)", List.of(Kind.EVIDENCE, "Looked"),
            "Seen(6)", List.of(Kind.EVIDENCE, "Looked"),
            "Zero(1)", List.of(Kind.ZERO_CHANCE, "Nil"))
        .forEach(
            (fact, cause) -> {
              Reason first = whyNot(fact).get(0);
              assertThat(List.of(first.kind(), first.rule())).as(fact).isEqualTo(cause);
            });
    assertThat(Credence.explainFact(session, "Shape(both)").notes())
        .singleElement()
        .asString()
        .contains("no case in which they all hold");
  }

  @Test
  void insertedFactGivesItsRuleAndTheConclusionsThatItMatched() {
    FactExplanation.Insertion logical =
        Credence.explainFact(session, "Decline(1)").insertedBy().get(0);
    assertThat(logical.rule()).isEqualTo("Decline");
    assertThat(logical.recorded()).isTrue();
    assertThat(logical.conclusions().get(0).derivations()).hasSize(2);
    assertThat(Credence.explainFact(session, new Offer(3, 5)).insertedBy())
        .containsExactly(
            new FactExplanation.Insertion(
                "Offer", new Place("rules.udrl", 44, 1), false, List.of("Loan(3,700)"), List.of()));
  }

  @Test
  void consequenceIsReadAsFarAsItsTextShows() {
    assertThat(Credence.explainFact(session, new Offer(2, 5)).whyNot())
        .extracting(Reason::nearest)
        .containsExactly("Loan(2,600)");
    assertThat(whyNot("Note(3,low)")).extracting(Reason::failed).containsExactly("score < 700");
    assertThat(whyNot("Note(1,job)")).extracting(Reason::kind).containsExactly(Kind.OPAQUE);
    assertThat(messages("Note(1,later)"))
        .singleElement()
        .asString()
        .contains("agenda-group \"later\"");
    assertThat(whyNot("Shape(last)")).extracting(Reason::kind).containsExactly(Kind.OPAQUE);
  }

  @Test
  void showsNoFieldThatAClassKeepsToItself() {
    String said =
        Credence.explainFact(session, "Stolen(_)")
            + "\n"
            + Credence.explainFact(session, CARD)
            + Credence.explainFact(session, new Card(7, "4111000000000099"));
    assertThat(said)
        .contains("limit > 500 fails for Card *34, where limit is 100")
        .doesNotContain("4111");
  }

  @Test
  void reasonsFollowAContainerToItsNewVersion() {
    KieServices services = KieServices.get();
    List<ReleaseId> versions = new ArrayList<>();
    for (int least : List.of(5, 7)) {
      ReleaseId id = services.newReleaseId("acme", "why-not", "1." + least);
      String text =
          "uncertain Big() uncertain rule r when Integer( this > %d ) then Big() end"
              .formatted(least);
      Resource rules =
          services
              .getResources()
              .newReaderResource(new StringReader(text))
              .setSourcePath("big.udrl");
      KieFileSystem files =
          Credence.addTo(services.newKieFileSystem().generateAndWritePomXML(id), rules);
      assertThat(RuleBuild.errorsOf(services.newKieBuilder(files), Rules.EXECUTABLE)).isEmpty();
      versions.add(id);
    }
    KieContainer container = services.newKieContainer(versions.get(0));
    KieSession live = Rules.run(container.getKieBase(), 6);
    container.updateToVersion(versions.get(1));
    live.fireAllRules();

    assertThat(Credence.explainFact(live, "Big()").whyNot())
        .extracting(Reason::message)
        .containsExactly("this > 7 fails for 6.");
    container.dispose();
    versions.forEach(id -> services.getRepository().removeKieModule(id));
  }

  @Test
  void askingChangesNothing() {
    List<Object> before = new ArrayList<>(session.getObjects());
    Credence.explainFact(session, "Decline(3)");
    assertThat(session.fireAllRules()).isZero();
    assertThat(new ArrayList<Object>(session.getObjects()))
        .containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void textThatNamesNoOneFactIsRefused() {
    Map.of(
            "Defualt(1)",
            "Did you mean Default?",
            "Default(1,2)",
            "Default(loan)",
            "Loan",
            "3 facts")
        .forEach(
            (text, remedy) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Credence.explainFact(session, text))
                    .withMessageContaining(remedy));
  }
}
