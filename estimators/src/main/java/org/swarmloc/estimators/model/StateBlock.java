package org.swarmloc.estimators.model;

/** A part of a node's state that exists only while some reading has use for it. */
public enum StateBlock {
  /** A reading that needs it is left out where one of its radios has no height. */
  HEIGHT,
  /** Of the row's node. It comes from odometry or steps, or else from these readings alone. */
  HEADING
}
