package org.swarmloc.estimators.site;

/** What carries a radio, and so how it may move. */
public enum NodeKind {
  PERSON,
  ROBOT,
  VEHICLE,
  ASSET,
  /** The site does not say. */
  UNKNOWN
}
