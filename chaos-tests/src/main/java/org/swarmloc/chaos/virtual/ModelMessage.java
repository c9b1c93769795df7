package org.swarmloc.chaos.virtual;

/** The messages of the modelled parts of a cluster, by which a test can break one of them. */
public enum ModelMessage {
  /** That a silent member is written off. */
  DOWNING,
  /** By which one side learns of another. */
  PROBE,
  SOS_COPY,
  SOS_KEPT
}
