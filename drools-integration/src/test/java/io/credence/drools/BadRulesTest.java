package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.credence.aproblog.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each fault is refused at its place, with a remedy. In the rules, ~ is a line break and ^ marks
 * the place.
 */
class BadRulesTest {
  private static final String BEFORE = "\nuncertain Fraud( payment : int )\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          uncertain fact Hot( 1 ) ^observed 12 of 10 § has a bad label
          uncertain fact Hot( 1 ) ^observed -1 of 10 § has a bad label
          uncertain fact Hot( 1 ) ^probability( Double.NaN ) § NaN
          uncertain fact Hot( 1 ) ^probability( 0.0 / 0 ) § NaN
          uncertain fact Hot( 1 ) ^probability( 1.5 ) § has a bad label
          uncertain fact Hot( 1 ) ^beta( 0, 1 ) § has a bad label
          uncertain rule "r"~ ^opinion( 0.5, 0.4, 0.3 ) then Hot( 1 ) end § must sum to 1
          uncertain fact Hot( 1 ) ^opinion( 0.5 ) § opinion cannot take 1 number
          uncertain fact Hot( 1 ) ^beta( 1, 2, 3 ) § beta cannot take 3 numbers
          uncertain fact Hot( 1 )~^rule "r" then end § expected a label
          uncertain rule "r" observed 1 ^from 2 then Hot( 1 ) end § observed 8 of 10
          uncertain rule "r" observed 1 of~^when then Hot( 1 ) end § expected a value
          uncertain rule "r" ^obseved 1 of 2 then Hot( 1 ) end § Did you mean "observed"?
          uncertain rule "r" beta( 1, 1 ) ^beta( 1, 1 ) then Hot( 1 ) end § has a label already
          uncertain rule "r" then one of Hot( 1 ) weight ^0 Hot( 2 ) weight 0 end § every weight is 0
          uncertain rule "r" then one of Hot( 1 ) weight ^-1 Hot( 2 ) weight 1 end § has a bad label
          uncertain rule "r" then ^one of Hot( 1 ) weight 1 end § needs two heads
          uncertain rule "r" then one of Hot( 1 ) ^Hot( 2 ) end § Give each head a weight
          uncertain rule "r" ^beta( 1, 1 ) then one of Hot( 1 ) weight 1 Hot( 2 ) weight 1 end § Remove the label
          evidence rule "r" ^beta( 1, 1 ) then Hot( 1 ) end § has no label
          evidence rule "r" when~ not ^Hot() then Hot( 1 ) end § Match ordinary facts only
          uncertain rule "r" then~ ^Fruad( 1 ) end § Did you mean Fraud?
          uncertain rule "r" then ^Mark( 1 ) end § is an ordinary type
          uncertain rule "r" then ^insert( new Hot( 1 ) ); end § put actions in an ordinary rule
          uncertain rule "r" then ^Fraud( 1, 2 ) end § takes 1 value, but is given 2. Write Fraud( payment )
          uncertain rule "r" then ^Fraud() end § takes 1 value, but is given 0
          uncertain rule "r" then ^Hot( 1, 2 ) end § Write Hot( n )
          uncertain rule "r" then Fraud( ^payment : 1 ) end § have no names
          uncertain rule "r" then Hot( 1 ) ^Hot( 2 ) end § has one head
          rule "r" salience 1 ^probability( 0.8 ) when then end § Write "uncertain rule" for "rule"
          rule "r"~ ^observed 8 of 10~when Mark() then Hot( 1 ) end § Write "uncertain rule" for "rule"
          rule "r" when Mark() then ^Fraud( 1 ); end § Write "uncertain rule" for "rule"
          uncertain rule "r" then Hot( 1 ) ^probability( 0.8 ) end § label comes before "when"
          uncertain rule "r" then Hot( 1 ); ^observed 8 of 10 end § label comes before "when"
          uncertain rule "r" then ^beta( 1, 1 ) Hot( 1 ) end § label comes before "when"
          evidence rule "r" then Hot( 1 ) ^likelihood( 0.8, 0.1 ) end § label comes before "when"
          uncertain fact ^probability( 0.8 ) Hot( 1 ) § label comes after it
          uncertain Tide( level : String ) uncertain rule "r" when Tide( ^"high" ) then Hot( 1 ) end § Tide( level == "high" )
          rule "r" when not Fraud( ^7 ) then end § Fraud( payment == 7 )
          uncertain rule "r" when Mark( $n : n ) Fraud( ^$n ) then Hot( 1 ) end § field == $n
          uncertain fact Hot( 1 ) probability( ^80% ) § Write 0.8 for 80%
          uncertain fact Hot( 1 ) opinion( 0.5, ^2.5 %, 0.475 ) § Write 0.025 for 2.5%
          uncertain fact Hot( 1 ) observed ^80% of 10 § observed 8 of 10
          uncertain rule "r" then one of Hot( 1 ) probability ^20% Hot( 2 ) probability 0.8 end § Write 0.2 for 20%
          uncertain Pay() base rate ^1%~uncertain Other() § Write 0.01 for 1%
          uncertain fact Hot( 1 ) ^probability( 0,8 ) § decimal point
          uncertain rule "r" then ^end § expected a head
          uncertain rule "r" when Mark() ^end § expected "then"
          uncertain rule "r" when Mark^( n > 1 then Hot( 1 ) end § never closed
          uncertain rule "r" when accumulate( ^Fraud(); $n : count( 1 ) ) then Hot( 1 ) end § Use "exists Fraud(...)"
          uncertain rule "r" when Object() from collect( ^Hot() ) then Hot( 1 ) end § accumulates over Hot
          uncertain rule "r" when Fraud( ^probability > 0.1 ) then Hot( 1 ) end § test it in an ordinary rule
          uncertain rule "r" when not Hot( $o : ^opinion ) then Wet( 1 ) end § reads opinion of Hot
          uncertain rule "r" probability( $f.^getUpper() ) when $f : Fraud() then Hot( 1 ) end § reads getUpper
          uncertain rule "r" when $f : Fraud() Mark( n > $f.^variance ) then Hot( 1 ) end § reads variance
          uncertain rule "r" when ^Hot() from entry-point "x" then Wet( 1 ) end § cannot have "from"
          uncertain rule "r" when ^InferenceProblem() then Wet( 1 ) end § a result of inference
          query p Hot() end query q p() end~uncertain rule "r" when ^q() then Wet( 1 ) end § matches the uncertain type Hot
          uncertain rule "r" when Mark() ^do[x] then Wet( 1 ) end § no named consequences
          uncertain rule "r" ^timer( int: 1s ) then Wet( 1 ) end § timer has no meaning
          uncertain rule "r" ^activation-group "g" then Wet( 1 ) end § then one of
          ^date-expires "01-Jan-2020" § Move it to the ordinary rules
          uncertain rule "r" extends ^"s" then Wet( 1 ) end § no rule "s" to extend
          uncertain rule "r" extends ^"r" then Wet( 1 ) end § extends itself
          uncertain rule "r" then Wet( 1 ) end rule "s" extends ^"r" then end § an ordinary rule cannot extend
          uncertain rule "r" then Wet( 1 ) end~rule ^"r" then end § Rename one of them
          uncertain fact Hot( 1 ) label ^Fials~uncertain label Fails beta( 1, 1 ) § Did you mean Fails?
          uncertain rule "r" label ^when then Hot( 1 ) end § expected a label's name
          uncertain label A beta( 1, 1 )~uncertain label ^A beta( 1, 1 ) § a label A in this package already
          uncertain label A ^beta( 0, 1 ) § label A has a bad label
          uncertain label A probability( ^$p ) § cannot read $p
          uncertain rule "r" then one of Hot( 1 ) probability ^0.7 Hot( 2 ) probability 0.7 end § sum to 1.4
          uncertain rule "r" then one of Hot( 1 ) weight 1 Hot( 2 ) ^probability 0.5 end § the same kind
          uncertain rule "r" then one of ^not Hot( 1 ) weight 1 Hot( 2 ) weight 1 end § cannot have a head under "not"
          uncertain rule "r" when ^Wet( $n : n ) then one per () Hot( $n ) weight 1 end § Choose among ordinary facts
          uncertain rule "r" then one per ^Hot( 1 ) weight 1 end § Write the keys
          uncertain rule "r" then one per () Hot( 1 ) weight ^-1 end § 0 or more
          uncertain rule "r" ^likelihood( 0.8, 0.2 ) then Hot( 1 ) end § belongs to evidence
          evidence rule "r" ^likelihood( 4, -1 ) then Hot( 1 ) end § Only their ratio matters
          evidence rule "r" ^likelihood( 0, 0 ) then Hot( 1 ) end § could never be made
          evidence rule "r" likelihood( 0.8, 0.2 ) then Hot( 1 ) ^Hot( 2 ) end § has one head
          uncertain rule "r" when at least 2 ^Hot() then Wet( 1 ) end § at least 2 of
          uncertain rule "r" when~ at least ^$k of Hot()~then Wet( 1 ) end § $k is not bound
          uncertain rule "r" when accumulate( ^at least 2 of Mark(); $n : count( 1 ) ) then Hot( 1 ) end § inside an accumulate
          rule "o" when ^at least 2 of Mark() then end § only in an uncertain or evidence rule
          uncertain Pay( ^method : String ) § Rename it
          uncertain Pay( a : int, ^a : int ) § two fields called a
          uncertain Pay( a ^) § expected ":"
          uncertain Pay() base rate ^1 § above 0 and below 1
          uncertain ^Fraud( payment : long ) § Keep one declaration
          ^uncertian Pay() § Did you mean "uncertain"?
          uncertain rul ^"r" § Did you mean "uncertain rule"?
          ^rule "r" then~uncertain rule "s" then Hot( 1 ) end § has no "end"
          uncertain fact Said( ^"open ) § never closed
          ^/* open § never closed
          uncertain rule "r" when~ Mark()~ ^Fruad()~then Hot( 1 ) end § there is no type Fruad. Did you mean Fraud?
          uncertain rule "r" when~ Fraud( ^paymnt == 1 )~then Hot( 1 ) end § Did you mean payment?
          uncertain rule "r" when~ Fraud( $p : ^paymnt )~then Hot( 1 ) end § Did you mean payment?
          uncertain rule "r" when Mark()~ or Fraud( ^paymnt == 1 )~then Hot( 1 ) end § Did you mean payment?
          uncertain rule "r" when~ not Fraud( payment == ^$q )~then Hot( 1 ) end § $q is not bound
          uncertain rule "r" when~ not Fraud( $p : payment )~then~ Hot( ^$p ) end § $p is not bound
          uncertain rule "r"~ observed ^$k of 3~when Mark()~then Hot( 1 ) end § $k is not bound
          uncertain rule "r"~ ^probability( "a" )~when Mark()~then Hot( 1 ) end § Give it numbers
          uncertain rule "r" when~ Fraud()~then~ ^Fraud( "a" ) end § cannot be made from (String)
          uncertain rule "r" when~ $m : Mark()~then~ Fraud( $m^.nn ) end § no field nn
          uncertain Pay(~ card : ^Crad ) § there is no type Crad
          rule "o" when~ Fraud( ^probabilty > 0.1 )~then end § Did you mean probability?
          rule "o" when Fraud() then~ int x = 1;~ ^foo( x );~end § there is no method foo(int)
          """)
  void aFaultIsRefusedAtItsPlace(String rules, String remedy) {
    String marked = BEFORE + rules.replace('~', '\n');
    String upToMark = marked.substring(0, marked.indexOf('^'));
    long line = upToMark.chars().filter(c -> c == '\n').count() + 1;
    int column = upToMark.length() - upToMark.lastIndexOf('\n');

    assertThat(refusal(marked.replace("^", "")))
        .hasMessageStartingWith("rules.udrl:" + line + ":" + column + ": ")
        .hasMessageContaining(remedy)
        .message()
        .doesNotContain("$credence", "(credence");
  }

  @Test
  void aConstraintThatDroolsCannotParseIsRefusedAtItsLine() {
    assertThat(refusal("\nuncertain rule \"r\" when\n Mark( n > )\nthen Hot( 1 ) end"))
        .hasMessageStartingWith("rules.udrl:3: Drools cannot parse");
  }

  @Test
  void severalOfDroolsErrorsAreListedTogether() {
    assertThat(refusal("\nrule a when Aa() then end\nrule b when Bb() then end").getMessage())
        .matches("rules.udrl:2:13: there is no type Aa.*\nrules.udrl:3:13: there is no type Bb.*");
  }

  @Test
  void absurdNestingAndBranchingAreRefused() {
    String deep = "not ".repeat(100_000) + "Hot()";
    String wide = "( Mark() or Hot() ) ".repeat(40);

    assertThat(refusal("uncertain rule \"r\" when " + deep + " then Wet( 1 ) end"))
        .hasMessageContaining("nested more than 50 deep");
    assertThat(refusal("uncertain rule \"r\" when " + wide + " then Wet( 1 ) end"))
        .hasMessageContaining("more than 256 branches");
  }

  private static InputException refusal(String text) {
    InputException refusal = catchThrowableOfType(InputException.class, () -> Rules.load(text));
    assertThat(refusal).as("the refusal").isNotNull();
    return refusal;
  }
}
