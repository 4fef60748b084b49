package io.credence.examples.experiments;

import java.io.PrintStream;

/** Shows the share of steps done: redrawn in place on a terminal, and otherwise at each tenth. */
final class ProgressBar {
  private static final int WIDTH = 40;

  private final PrintStream out;
  private final boolean terminal;
  private final long total;
  private long done;

  ProgressBar(PrintStream out, boolean terminal, long total) {
    this.out = out;
    this.terminal = terminal;
    this.total = total;
  }

  synchronized void step() {
    int marks = terminal ? 100 : 10;
    done++;
    if (marks * done / total == marks * (done - 1) / total) {
      return;
    }
    int filled = (int) (WIDTH * done / total);
    out.print("[" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + 100 * done / total);
    out.print(terminal && done < total ? "%\r" : "%\n");
    out.flush();
  }
}
