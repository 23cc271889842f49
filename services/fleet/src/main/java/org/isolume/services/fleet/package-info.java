/** Central QA: the fleet's services and background jobs, assembled from their settings. */
@NullMarked
package org.isolume.services.fleet;

import org.jspecify.annotations.NullMarked;
