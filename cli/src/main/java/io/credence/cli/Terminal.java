package io.credence.cli;

import io.credence.aproblog.Settings;
import io.credence.cli.input.Inputs;
import io.credence.cli.output.Display;
import io.credence.cli.output.Provenance;
import io.credence.cli.output.ResultWriter;
import io.credence.cli.report.Page;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a command reads and says: its input files; standard output for results; and standard error
 * for messages and, on a terminal, for progress.
 */
final class Terminal implements AutoCloseable {
  private static final long QUIET_MILLISECONDS = 1000;
  private static final long REDRAW_MILLISECONDS = 250;
  private static final String ERASE_LINE = "\r\u001B[K";

  private final OutputStream bytes;
  private final Writer out;
  private final PrintStream err;
  private final @Nullable Timer timer;
  private final long started = System.nanoTime();
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<String> arguments = List.of();
  private Settings settings = Settings.defaults();
  private Inputs inputs;
  private String step = "";
  private volatile double share;
  private boolean drawn;

  Terminal(OutputStream out, PrintStream err, boolean interactive) {
    this.bytes = new Pipe(out);
    this.out = new ResultWriter(bytes, this::provenance);
    this.inputs = new Inputs(Optional.empty(), this::say);
    this.err = err;
    this.timer = interactive ? new Timer("progress", true) : null;
    if (timer != null) {
      TimerTask redraw =
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          };
      timer.schedule(redraw, QUIET_MILLISECONDS, REDRAW_MILLISECONDS);
    }
  }

  /** Starts the command that these arguments name. */
  void start(List<String> arguments, Optional<Charset> codePage) {
    this.arguments = List.copyOf(arguments);
    inputs = new Inputs(codePage, this::say);
  }

  /** Every file is read through this, which makes it part of the provenance. */
  Inputs inputs() {
    return inputs;
  }

  /** Notes the settings that inference runs with. */
  void uses(Settings used) {
    settings = used;
  }

  Provenance provenance() {
    return new Provenance(arguments, settings, inputs.checksums());
  }

  /** A report's page, which begins with the provenance and all that has been said so far. */
  synchronized Page page() {
    return new Page(provenance(), List.copyOf(warnings));
  }

  /** Where results go. Taking it ends the current step, so that progress never mixes with them. */
  Writer out() {
    step("");
    return out;
  }

  /** Prints results that are encoded already. */
  void print(byte[] results) throws IOException {
    out().flush();
    bytes.write(results);
    bytes.flush();
  }

  PrintStream err() {
    return err;
  }

  /** Prints a line on standard error, once however often it comes, and keeps it for the report. */
  synchronized void say(String message) {
    if (warnings.add(message)) {
      repeat(message);
    }
  }

  /** Prints a line on standard error that the results hold too. */
  synchronized void repeat(String message) {
    erase();
    err.println(Display.text(message));
  }

  /** Starts a step, such as "Reading the facts". The empty name shows nothing. */
  synchronized void step(String name) {
    erase();
    step = name;
    share = 0;
  }

  /** Says how much of the current step is done, from 0 to 1. */
  void progress(double share) {
    this.share = share;
  }

  @Override
  public void close() {
    step("");
    if (timer != null) {
      timer.cancel();
    }
  }

  synchronized void draw() {
    if (!step.isEmpty()) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - started);
      String percent = share > 0 ? " " + (int) (100 * share) + "%" : "";
      // The cursor goes back to the margin, so that what a rule prints overwrites this.
      err.print(ERASE_LINE + step + "..." + percent + " (" + seconds + " s)\r");
      err.flush();
      drawn = true;
    }
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE_LINE);
      err.flush();
      drawn = false;
    }
  }

  /**
   * Drops what is written once the reader, such as {@code head}, has all that it wants. The command
   * still writes its files and gives its exit code.
   */
  private static final class Pipe extends FilterOutputStream {
    Pipe(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        out.write(bytes, offset, length);
      } catch (IOException e) {
        if (!"Broken pipe".equals(e.getMessage())) {
          throw e;
        }
        out = OutputStream.nullOutputStream();
      }
    }
  }
}
