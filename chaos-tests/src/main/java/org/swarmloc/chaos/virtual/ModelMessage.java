package org.swarmloc.chaos.virtual;

/** The messages of the modelled parts of a cluster, by which a test can break one of them. */
public enum ModelMessage {
  /** That a silent member is written off. */
  DOWNING,
  SOS_COPY
}
