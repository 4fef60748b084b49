package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearnCommandTest {
  private static final String PARCELS =
      """
      declare Parcel id : int  abroad : boolean end
      declare Complaint parcel : int end
      uncertain Late( parcel : int ) base rate 0.1
      uncertain Route( parcel : int, by : String )
      uncertain rule "Abroad" observed %s
      when Parcel( $id : id, abroad == true ) then Late( $id ) end
      uncertain rule "At home" opinion( %s )
      when Parcel( $id : id, abroad == false ) then Late( $id ) end
      uncertain rule "Route" when Parcel( $id : id )
      then one of Route( $id, "air" ) weight %s  Route( $id, "sea" ) weight %s end
      evidence rule "Complaints" when Complaint( $id : parcel ) then Late( $id ) end
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path parcels() throws IOException {
    return file("m.udrl", PARCELS.formatted("1 of 4", "0.5, 0, 0.5", 1, 2));
  }

  @Test
  void aCaseTakesItsFactsFromColumnsFromKeyedFilesAndFromItsOwnFile() throws IOException {
    file("d.json", "{\"Parcel\": [{\"id\": 1, \"abroad\": false}]}");
    Path complaints = file("Complaint.csv", "case,parcel\nb,2\n");
    Path cases =
        file(
            "cases.csv",
            """
            case,facts,Parcel.id,Parcel.abroad,LATE,"Route(1,""air"")"
            a,,1,true,no,yes
            b,,2,true,,
            c,,1,true,no,yes
            d,d.json,,,no,no
            """);

    Cli run = Cli.run("learn", parcels(), cases, complaints);

    assertThat(run.out()).isEqualTo(PARCELS.formatted("2 of 7", "0.4, 0.2, 0.4", 3, 3));
    assertThat(run.err()).isEqualToIgnoringNewLines("Learned 3 labels from 4 cases.");
  }

  @Test
  void evidenceFromSharedFactsIsNotCountedOnceForEachCase() throws IOException {
    Path shared =
        file(
            "f.json",
            "{\"Parcel\": [{\"id\": 1, \"abroad\": true}], \"Complaint\": {\"parcel\": 1}}");

    Cli run = Cli.run("learn", parcels(), file("c.csv", "Late(1)\nfalse\nfalse\ntrue\n"), shared);

    assertThat(run.out()).isEqualTo(PARCELS.formatted("2 of 7", "0.5, 0, 0.5", 1, 2));
    assertThat(run.err()).contains("m.udrl:11:1: warning: this evidence");
  }

  @Test
  void aWeightCountsARowAsThatManyWouldCount() throws IOException {
    Path model = file("w.pl", "beta(1,1)::a.\nbeta(2,3)::b :- a.\n");
    Path counted = file("w.csv", "a,b,Freq\nyes,yes,3\nno,yes,0\nyes,no,2\nno,no,4\n");
    Path plain =
        file("p.csv", "a,b\n" + "yes,yes\n".repeat(3) + "yes,no\n".repeat(2) + "no,no\n".repeat(4));

    assertThat(Cli.run("learn", model, counted, "--weights", "freq").out())
        .isEqualTo("beta(6,5)::a.\nbeta(5,5)::b :- a.\n");
    assertThat(Cli.run("validate", model, counted, "--weights=Freq", "--predict=b").out())
        .isEqualTo(Cli.run("validate", model, plain, "--predict=b").out());
    assertThat(Cli.run("learn", model, counted, "--weights=n").err())
        .contains("w.csv:1:1", "Name one of: a, b, Freq");
    assertThat(Cli.run("learn", model, file("n.csv", "a,n\nyes,-1\n"), "--weights=n").err())
        .contains("n.csv:2:2", "negative");
  }

  @Test
  void groupsKeepTheirNamesAndTheLineEndsOfAModelInACodePage() throws IOException {
    String text =
        """
        declare Shop name : String end // café
        uncertain Late()
        uncertain rule "Own" observed 0 of 0 per ( $name ) when Shop( $name : name ) then Late() end
        """;
    Path model =
        Files.write(
            file("m.udrl", ""), text.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1));
    Path cases = file("c.csv", "name,Late\n" + "Ж,true\nb,false\n".repeat(50));

    String learned = Cli.run("learn", model, cases).out();

    assertThat(learned).contains("for ( \"\\u0416\" )").endsWith("\r\nend\r\n");
    assertThat(Cli.run("run", file("l.udrl", learned), file("Shop.csv", "name\nЖ\n")).out())
        .contains("Late()      0.9");
  }

  @Test
  void aLabelThatIsTooWeakForCountsBecomesABeta() throws IOException {
    Path model =
        file(
            "m.udrl",
            """
            declare Shop name : String end
            uncertain Late()
            uncertain rule "Own" observed 0 of 0 per ( $name )
            when Shop( $name : name ) then Late() end
            """);
    Path cases = file("c.csv", "name,Late\n" + "a,true\nb,false\nc,true\nd,false\n".repeat(50));

    Cli run = Cli.run("learn", model, cases);

    // Shops are always late or never, so the prior for a new one is U-shaped.
    assertThat(run.out()).contains("\"Own\" beta( 0.");
    assertThat(Cli.run("run", file("learned.udrl", run.out())).code()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
  void everyByteButTheLabelsIsKept(Charset encoding, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + "%% café\r\nbeta(%s,\r\n\t1)::e(a,b).\n\r%% end";
    Path model = Files.write(folder.resolve("m.pl"), text.formatted(1).getBytes(encoding));
    String[] args = {"learn", model.toString(), file("c.csv", "e(a,b)\ntrue\n").toString()};
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    Main.execute(args, out, new PrintStream(OutputStream.nullOutputStream()), false);

    assertThat(out.toByteArray()).isEqualTo(text.formatted(2).getBytes(encoding));
  }

  @Test
  void impossibleRowsStopLearningUnlessTheyAreSkipped() throws IOException {
    Path model = file("m.pl", "beta(1,1)::a. b :- a.");
    Path cases = file("c.csv", "A,b\ntrue,true\n\nfalse,true\n?,false\n");

    Cli stopped = Cli.run("learn", model, cases);
    Cli skipped = Cli.run("learn", model, cases, "--skip-impossible");

    assertThat(stopped.code()).isEqualTo(1);
    assertThat(stopped.out()).isEmpty();
    assertThat(stopped.err()).contains("c.csv:4:1: row 4 is impossible", "--skip-impossible");
    assertThat(skipped.code()).isZero();
    assertThat(skipped.out()).isEqualTo("beta(2,2)::a. b :- a.");
    assertThat(skipped.err()).contains("c.csv:4:1: warning: row 4 is impossible");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "alarm/true/maybe | c.csv:3:1: row 3, column \"alarm\": \"maybe\" is neither",
        "alarn/true | Did you mean alarm/0?",
        "alarm,alarm/true,false | two columns of this name",
        "alarm | there are no cases"
      })
  void aFaultyFileOfCasesIsRefusedWithItsCause(String lines, String cause) throws IOException {
    Cli run =
        Cli.run(
            "learn", file("m.pl", "beta(1,1)::alarm."), file("c.csv", lines.replace('/', '\n')));

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains(cause);
  }
}
