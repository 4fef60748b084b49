package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.elimination.Pairing.Masks;

/**
 * Numbers the rows of a large product as sparse matrices are multiplied, with no search for each
 * pair. Left rows that differ only in what is summed out are a <em>line</em>, and take their turns
 * together. A right row's own part of the key, its <em>column</em>, then says which row of the
 * product a pair adds to. Lines that meet the same partners are of one <em>kind</em>, and only the
 * first of them visits its pairs. A dense table has few kinds.
 */
final class LineProduct {
  /** Further kinds are not remembered, since looking among them would cost more than it saves. */
  private static final int MOST_KINDS = 1 << 13;

  private final Pairing pairing;
  private final long[] left;
  private final Masks masks;
  private final int[] turns;

  /** The bits of a key that can have a pair rejected. */
  private final long tested;

  /** For each partner, its key and its column. */
  private final long[] others;

  private final int[] columnOf;

  /** The hashes of lines, and the kind of the first line that had each. */
  private final LongIndex hashes = new LongIndex(16);

  private final Ints kindOfHash = new Ints();

  /** For each kind: the turns of its first line, and where its rows end in the list. */
  private final Ints firstTurns = new Ints();

  private final Ints endTurns = new Ints();
  private final Ints rowEnds = new Ints();

  /** For the rows of each kind in turn, a partner in that row's column. */
  private final Ints rows = new Ints();

  /** For each column, its latest place in that list. */
  private final int[] latest;

  private final Ints results;

  LineProduct(Pairing pairing, SparseFactor left, SparseFactor right, Masks masks) {
    this.pairing = pairing;
    this.left = left.keys;
    this.masks = masks;

    tested = masks.disjunctions() | masks.disjunctions() << 1 | masks.cyclic();
    if ((left.usedBits() & ~masks.kept()) != 0) {
      LongIndex lines = new LongIndex(left.size() / 16);
      turns = Rows.grouping(Pairing.numbered(left, masks.kept(), lines), lines.size()).items();
    } else {
      turns = Ints.upTo(left.size());
    }
    LongIndex columns = new LongIndex(64);
    columnOf =
        pairing.inOrderOfPartners(Pairing.numbered(right, masks.kept() & ~masks.shared(), columns));
    others = new long[right.size()];
    for (int k = 0; k < others.length; k++) {
      others[k] = right.keys[pairing.partners.at(k)];
    }
    latest = Ints.filled(columns.size(), -1);
    results = new Ints(right.size());
  }

  /** Fills in the pairing's runs and the product's keys, with {@code held} bytes in use. */
  void number(StepBudget work, long held) {
    long kept = masks.kept();
    Ints lines = new Ints();
    int size = 0;
    for (int from = 0, to = 0; from < turns.length; from = to) {
      long line = left[turns[from]] & kept;
      long hash = 0;
      for (; to < turns.length && (left[turns[to]] & kept) == line; to++) {
        hash =
            1_000_003 * (31 * hash + (left[turns[to]] & tested)) + pairing.groupOf[turns[to]] + 2;
        pairing.bases[turns[to]] = size;
      }
      int kind = kindOf(from, to, hash);
      lines.add(turns[from]);
      lines.add(kind);
      size += rowEnds.get(kind) - rowStart(kind);
    }
    work.spend(Math.max(0, size - turns.length) * 2L / 3);
    HeapRoom.requireInAll(held + Pairing.BYTES_PER_ROW * size);
    long[] keys = new long[size];
    for (int at = 0, row = 0; at < lines.size(); at += 2) {
      long key = left[lines.get(at)];
      int kind = lines.get(at + 1);
      for (int r = rowStart(kind), end = rowEnds.get(kind); r < end; r++) {
        keys[row++] = (key | others[rows.get(r)]) & kept;
      }
    }
    pairing.turns = turns;
    pairing.results = results.array();
    pairing.resultKeys = keys;
    pairing.resultSize = size;
  }

  private int rowStart(int kind) {
    return kind == 0 ? 0 : rowEnds.get(kind - 1);
  }

  /** Gives the line of these turns its runs. */
  private int kindOf(int from, int to, long hash) {
    int number = hashes.size() < MOST_KINDS ? hashes.number(hash) : hashes.find(hash);
    if (number == kindOfHash.size()) {
      kindOfHash.add(rowEnds.size());
    } else if (number >= 0 && borrowsRuns(from, to, kindOfHash.get(number))) {
      return kindOfHash.get(number);
    }
    writeRuns(from, to);
    firstTurns.add(from);
    endTurns.add(to);
    rowEnds.add(rows.size());
    return rowEnds.size() - 1;
  }

  /** False if the line is not of this kind after all. */
  private boolean borrowsRuns(int from, int to, int kind) {
    int shift = firstTurns.get(kind) - from;
    if (endTurns.get(kind) != to + shift) {
      return false;
    }
    for (int turn = from; turn < to; turn++) {
      int row = turns[turn];
      int like = turns[turn + shift];
      if (pairing.groupOf[row] != pairing.groupOf[like]
          || ((left[row] ^ left[like]) & tested) != 0) {
        return false;
      }
      pairing.runs[row] = pairing.runs[like];
    }
    return true;
  }

  private void writeRuns(int from, int to) {
    int start = rows.size();
    for (int turn = from; turn < to; turn++) {
      int row = turns[turn];
      pairing.runs[row] = results.size();
      for (int k = pairing.first(row), end = pairing.end(row); k < end; k++) {
        if (tested != 0 && masks.rejects(left[row] | others[k])) {
          results.add(Pairing.REJECTED);
          continue;
        }
        if (latest[columnOf[k]] < start) {
          latest[columnOf[k]] = rows.size();
          rows.add(k);
        }
        results.add(latest[columnOf[k]] - start);
      }
    }
  }
}
