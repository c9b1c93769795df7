/** Internal: a simulation that feeds a server in real time. */
@NullMarked
package org.swarmloc.chaos.demo;

import org.jspecify.annotations.NullMarked;
