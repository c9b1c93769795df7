package org.swarmloc.protocol;

import java.util.Optional;

/** A row that could not be used, and why. */
public interface SkippedRow {
  /** The file's name, or whatever else the input was called. */
  String source();

  /** The line on which the row begins, from 1. */
  long line();

  /** How many rows came before it in its source, used or not. */
  long index();

  /** One of a few fixed phrases, such as "not a number", by which rows can be counted. */
  String reason();

  /** The cause, naming the field and its value. */
  String detail();

  /** The other radio that the row names, if that much could be read. */
  default Optional<String> peer() {
    return Optional.empty();
  }

  /** The place and the cause, fit to show. */
  default String message() {
    return source() + ":" + line() + ": " + detail();
  }
}
