import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;

/** Runs the programs in a file, which form feeds separate, and prints one line for each. */
final class Batch {
  private Batch() {}

  public static void main(String[] args) throws IOException {
    for (String text : Files.readString(Path.of(args[0])).split("\f")) {
      try {
        System.out.println(outcome(text));
      } catch (RuntimeException e) {
        System.out.println(e.toString().replaceAll("\\s", " "));
      }
    }
  }

  /** "OK" with each atom and its mean, or the kind of the first problem. */
  private static String outcome(String text) {
    Results results =
        Program.parse("random.pl", text).infer(Settings.defaults().withMethod(Method.FIRST_ORDER));
    if (!results.problems().isEmpty()) {
      return results.problems().get(0).kind().name();
    }
    StringJoiner line = new StringJoiner("\t").add("OK");
    for (Conclusion conclusion : results.conclusions()) {
      line.add(conclusion.atom()).add(Double.toString(conclusion.estimate().mean()));
    }
    return line.toString();
  }
}
