package org.swarmloc.chaos.history;

/** The memory that the running members hold for nodes and anchors, in all. */
public record Weighing(double time, long bytes) {}
