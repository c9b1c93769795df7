package org.swarmloc.gateway.storage;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads a long result a page at a time, so that a slow reader holds no connection. */
final class Pages<T> implements Iterator<T> {
  /** Rows in a page: some hundred kilobytes. */
  static final int SIZE = 2000;

  private final Supplier<Optional<List<T>>> source;
  private Iterator<T> page = Collections.emptyIterator();
  private boolean ended;

  /** The source gives the next page, which may be empty, or nothing at the end. */
  Pages(Supplier<Optional<List<T>>> source) {
    this.source = source;
  }

  /** Pages that each begin after the last row of the one before; the first, after no row. */
  static <T> Pages<T> after(Function<Optional<T>, List<T>> query) {
    Deque<T> last = new ArrayDeque<>();
    return new Pages<>(
        () -> {
          List<T> rows = query.apply(Optional.ofNullable(last.peek()));
          if (rows.isEmpty()) {
            return Optional.empty();
          }
          last.clear();
          last.add(rows.get(rows.size() - 1));
          return Optional.of(rows);
        });
  }

  @Override
  public boolean hasNext() {
    while (!page.hasNext() && !ended) {
      source.get().ifPresentOrElse(rows -> page = rows.iterator(), () -> ended = true);
    }
    return page.hasNext();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return page.next();
  }
}
