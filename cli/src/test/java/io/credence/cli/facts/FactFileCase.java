package io.credence.cli.facts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.credence.aproblog.InputException;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.input.Inputs;
import io.credence.drools.spi.fact.FactText;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.io.ResourceType;
import org.kie.internal.utils.KieHelper;

/** Reads fact files for one rule base, which is built once. */
abstract class FactFileCase {
  private static final String DRL =
      """
      package shop;
      import @.Dog;
      import @.Mailer;
      import java.io.File;
      global Integer limit;
      global java.util.List<Integer> blocked;
      declare Payment id : int @key  cardHolder : String  amount : double  abroad : boolean end
      declare Dispute payment : int end
      declare Weight kilos : double end
      declare Score player : String  points : int = 0 end
      declare Income id : int  pay : Integer  rate : Double  debt : java.math.BigDecimal  since : java.time.LocalDate  owns : Boolean  land : String end
      declare Tick at : long end
      declare Order note : String end
      query known
        @.Customer() @.Price() @.Balance() @.Visit() @.Call() @.Plugin() @.Animal() @.Transfer()
        @.Loan() @.Lost() @.Order() File() Object()
        Tick() from entry-point "clock"
      end
      """
          .replace("@.", Domain.class.getName() + ".");
  static final KieBase RULES = new KieHelper().addContent(DRL, ResourceType.DRL).build();

  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();
  Notation notation = Notation.UNSTATED;

  FactReader reader(String name, byte[] content) {
    try {
      FactReader reader =
          new FactReader(
              RULES,
              notation,
              new Inputs(Optional.empty(), line -> {}),
              line -> warnings.add(relative(line)));
      reader.read(Files.write(folder.resolve(name), content));
      return reader;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  FactReader reader(String name, String content) {
    return reader(name, content.getBytes(UTF_8));
  }

  List<Object> facts(String name, String content) {
    return reader(name, content).facts().stream().map(FactReader.Fact::object).toList();
  }

  List<String> texts(FactReader reader) {
    return reader.facts().stream().map(fact -> FactText.of(fact.object())).toList();
  }

  String refusal(String name, String content) {
    InputException refusal =
        catchThrowableOfType(InputException.class, () -> reader(name, content));
    return relative(Objects.requireNonNull(refusal, "the file was accepted").getMessage());
  }

  private String relative(String message) {
    return message.replace(folder + File.separator, "");
  }
}
