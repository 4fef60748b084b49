package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.aproblog.spi.text.WrittenNumbers;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.output.Format;
import io.credence.cli.output.Provenance;
import io.credence.cli.session.Causes;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code credence} command. */
@Command(
    name = "credence",
    description = "Reasons with uncertain probabilities, from Drools rules or aProbLog programs.",
    subcommands = {
      RunCommand.class,
      InferCommand.class,
      ExplainCommand.class,
      WhatIfCommand.class,
      TotalCommand.class,
      InfluenceCommand.class,
      MostProbableCommand.class,
      LearnCommand.class,
      ValidateCommand.class,
      CompareCommand.class,
      ReplayCommand.class,
      CheckCommand.class,
      TranslateCommand.class,
      LspCommand.class,
      CommandLine.HelpCommand.class,
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100,
    optionListHeading = "%nOptions:%n",
    parameterListHeading = "%n",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%n",
    footer = {
      "Examples:",
      "  credence run examples/fraud/fraud.udrl examples/fraud/facts.json",
      "  credence infer examples/fraud/fraud.pl --format json",
      "",
      "Exit codes: 0 success, 1 bad input, 2 bad usage. JAVA_OPTS reaches the JVM."
    })
public final class Main {
  static final int BAD_INPUT = 1;

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs the command and exits with its code. */
  public static void main(String[] args) {
    // Drools reads dates in rules, and we write numbers in messages, by the default locale.
    Locale.setDefault(Locale.US);
    PrintStream err =
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
    System.setErr(err);
    System.setOut(err);
    System.exit(execute(args, new FileOutputStream(FileDescriptor.out), err, onTerminal()));
  }

  /** The launcher can see whether standard error is a terminal. Java can only guess. */
  @SuppressWarnings("SystemConsoleNull") // From Java 22 on, there may be a console without one.
  private static boolean onTerminal() {
    String stated = System.getProperty("credence.terminal");
    return stated != null
        ? Boolean.parseBoolean(stated)
        : Runtime.version().feature() < 22 && System.console() != null;
  }

  /** Runs the command, and returns its exit code. {@code interactive} turns progress on. */
  static int execute(String[] args, OutputStream out, PrintStream err, boolean interactive) {
    Terminal terminal = new Terminal(out, err, interactive);
    try (terminal) {
      int code = commandLine(terminal).execute(args);
      terminal.out().flush();
      return code;
    } catch (IOException | RuntimeException | Error e) {
      return fail(e, terminal);
    }
  }

  Terminal terminal() {
    return terminal;
  }

  private static CommandLine commandLine(Terminal terminal) {
    CommandLine commands =
        new CommandLine(new Main(terminal))
            .setExpandAtFiles(false)
            .setUsageHelpLongOptionsMaxWidth(26)
            .setOut(new PrintWriter(terminal.out()))
            .setErr(new PrintWriter(terminal.err(), true, StandardCharsets.UTF_8))
            .setParameterExceptionHandler((e, args) -> misused(e, terminal))
            .setExecutionExceptionHandler((e, command, parsed) -> fail(e, terminal));
    accept(commands, Method.class);
    accept(commands, Format.class);
    accept(commands, WrittenNumbers.DecimalMark.class);
    accept(commands, Notation.EpochUnit.class);
    accept(commands, Notation.DateOrder.class);
    return commands;
  }

  /** Lets options of this type be written like {@code first-order}. */
  private static <T extends Enum<T>> void accept(CommandLine commands, Class<T> type) {
    List<String> names =
        Arrays.stream(type.getEnumConstants()).map(each -> dashed(each.name())).toList();
    commands.registerConverter(
        type,
        text -> {
          int index = names.indexOf(dashed(text));
          if (index < 0) {
            throw new TypeConversionException(
                "'%s' is not one of %s.".formatted(text, String.join(", ", names)));
          }
          return type.getEnumConstants()[index];
        });
  }

  private static String dashed(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static int misused(ParameterException e, Terminal terminal) {
    CommandLine command = e.getCommandLine();
    String name = command.getCommandSpec().qualifiedName();
    terminal.say(name + ": " + e.getMessage());
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      List<String> known = new ArrayList<>(command.getSubcommands().keySet());
      known.addAll(command.getCommandSpec().optionsMap().keySet());
      Spelling.nearest(unmatched.getUnmatched().get(0), known)
          .ifPresent(nearest -> terminal.say("Did you mean " + nearest + "?"));
    }
    if (command.getParent() == null) {
      terminal.say(command.getUsageMessage().stripTrailing());
    } else {
      terminal.say("See '" + name + " --help'.");
    }
    return ExitCode.USAGE;
  }

  private static int fail(Throwable thrown, Terminal terminal) {
    terminal.say(message(thrown));
    if (Boolean.getBoolean("credence.trace")) {
      thrown.printStackTrace(terminal.err());
    }
    return BAD_INPUT;
  }

  private static String message(Throwable thrown) {
    for (Throwable cause : Causes.of(thrown)) {
      if (cause instanceof InputException known) {
        return known.place() + ": " + known.reason();
      } else if (cause instanceof OutOfMemoryError) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return ("credence: out of memory, in a heap of %s MB. If no rule makes facts without end,"
                + " give it more, as in JAVA_OPTS=-Xmx%sg.")
            .formatted(megabytes, 2 * (megabytes / 1024 + 1));
      } else if (cause instanceof StackOverflowError) {
        return "credence: the stack overflowed. Look for a function or a rule that calls itself"
            + " without end, or give it more room, as in JAVA_OPTS=-Xss64m.";
      } else if (cause instanceof LinkageError) {
        return "credence: a class could not be loaded: %s. Check --classpath, and the Java version that built it."
            .formatted(Causes.summary(Objects.requireNonNullElse(cause.getCause(), cause)));
      }
    }
    if (thrown instanceof IOException) {
      return "credence: the results could not be written (%s). Check where they go."
          .formatted(thrown.getMessage());
    }
    return "credence: stopped by %s. For the details, run again with JAVA_OPTS=-Dcredence.trace=true."
        .formatted(Causes.summary(thrown));
  }

  /** The versions that matter in a bug report. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "credence " + Provenance.version("credence"),
        "Drools %s, Java %s".formatted(Provenance.version("drools"), Runtime.version())
      };
    }
  }
}
