package org.swarmloc.chaos.workload;

/**
 * One radio, from when it is put on a body until it is replaced.
 *
 * @param body the id that the footage has for its wearer
 * @param seat the body's place among all bodies, which decides the member that it talks to
 */
public record Device(String id, String body, int seat, double from, double to) {}
