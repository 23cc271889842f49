/** Recording what passes between a driver and a meter, and replaying it. */
@NullMarked
package org.isolume.daemon.exchange;

import org.jspecify.annotations.NullMarked;
