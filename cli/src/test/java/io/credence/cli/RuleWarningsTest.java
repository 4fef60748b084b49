package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RuleWarningsTest {
  private static final String RULES =
      """
      uncertain Rain( day : int )
      uncertain Wet()
      uncertain rule "Rain wets" @probability( 0.8 ) when Rain() then Wet() end
      """;

  @TempDir Path folder;

  @Test
  void checkAndRunWarnOnceOfEachTrapAndSucceed() throws IOException {
    Path rules = Files.writeString(folder.resolve("rain.udrl"), RULES);

    for (Cli run : List.of(Cli.run("check", rules), Cli.run("run", rules))) {
      assertThat(run.code()).isZero();
      assertThat(run.err())
          .containsOnlyOnce(rules + ":1:11: warning: no rule derives Rain")
          .containsOnlyOnce(rules + ":3:28: warning: @probability is an annotation");
    }
  }

  @Test
  void runWarnsOfAnEventThatARuleInsertsTooLate() throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("logins.udrl"),
            """
            declare Login @role( event ) @timestamp( at ) @expires( 1h ) at : long end
            uncertain Active()
            uncertain rule "Logins" probability( 0.8 ) when Login() then Active() end
            rule "Old" when then insert( new Login( 86400000 ) ); insert( new Login( 86401000 ) ); end
            """);

    Cli run = Cli.run("run", rules);

    assertThat(run.code()).isZero();
    assertThat(run.out()).doesNotContain("Active()");
    assertThat(run.err())
        .containsOnlyOnce("had already expired")
        .contains(rules + ":3:", "warning: rule \"Logins\"", "1970-01-02T00:00:0");
  }

  @Test
  void aTypeThatAFactFileGivesNeedsNoRule() throws IOException {
    Path rules = Files.writeString(folder.resolve("rain.udrl"), RULES);
    Path facts = Files.writeString(folder.resolve("Rain.csv"), "day,label\n1,0.5\n");

    Cli run = Cli.run("run", rules, facts);

    assertThat(run.out()).contains("Wet()");
    assertThat(run.err()).doesNotContain("no rule derives");
  }
}
