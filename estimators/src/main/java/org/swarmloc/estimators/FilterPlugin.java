package org.swarmloc.estimators;

/**
 * A user's kind of filter, which {@code --plugins} finds by {@link java.util.ServiceLoader}. It
 * needs a public constructor without parameters, and is called from several threads at once. Its
 * filters need not set the node or the time of their estimates.
 */
public interface FilterPlugin extends FilterFactory {
  /** What {@code --filter} calls it: of a-z, 0-9 and hyphens, and no other filter's name. */
  String name();
}
