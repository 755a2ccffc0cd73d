/* Every numerical tolerance, named by what it means. These decide what the code takes as equal or
 * as zero; a drawing's tolerances are in model/tolerances.h. tests/lint refuses an epsilon that is
 * written anywhere else. */
#ifndef WSC_GEOMETRY_TOLERANCE_H
#define WSC_GEOMETRY_TOLERANCE_H

/* Lengths, in millimetres. */
#define WSC_LENGTH_NOISE 1e-12         /* the last digits of a coordinate */
#define WSC_LENGTH_ROUNDING 1e-9       /* what a chain of arithmetic leaves of zero */
#define WSC_SAME_STATED_VALUE 1e-8     /* two statements of one value, after unit conversion */
#define WSC_LEAST_FILE_RESOLUTION 1e-8 /* a finer resolution in an IGES file is a placeholder */
#define WSC_LENGTH_RESOLUTION 1e-7     /* closer points are one point, as in the kernel */
#define WSC_LENGTH_NEGLIGIBLE 1e-6     /* no edge, wall or move is meant to be this small */
#define WSC_FIT_ACCURACY 1e-5          /* how far a fitted curve may be from the exact one */
#define WSC_JOINT_GAP 1e-4             /* between curves or surfaces that were written to meet */
#define WSC_FILE_GAP 1e-3              /* what sound files leave between an edge and its face */
#define WSC_SEAM_GAP 1e-2      /* between the two sides of a surface that was meant to close */
#define WSC_USUAL_GAP 5e-2     /* a wider gap in a shape is worth a warning */
#define WSC_SAME_SIZE 1.5e-3   /* a size, and the same size rounded for a drawing */
#define WSC_SAME_POSITION 5e-3 /* a position, and the same rounded in inches */

/* Areas and squared lengths, in square millimetres. */
#define WSC_SQUARE_NOISE 1e-24    /* WSC_LENGTH_NOISE squared */
#define WSC_SQUARE_ROUNDING 1e-18 /* WSC_LENGTH_ROUNDING squared */
#define WSC_AREA_NEGLIGIBLE 1e-3

/* Angles in radians, and their sines. */
#define WSC_ANGLE_NOISE 1e-13     /* the last digits of a unit vector */
#define WSC_ANGLE_ROUNDING 1e-9   /* what a chain of arithmetic leaves of zero */
#define WSC_ANGLE_RESOLUTION 1e-7 /* directions that were computed from one another */
#define WSC_ANGLE_NEGLIGIBLE 1e-6 /* directions that were written to be the same */
#define WSC_ANGLE_PARALLEL 1e-4   /* directions that were written with few digits */
#define WSC_SAME_ANGLE 2e-4       /* an angle, and the same rounded to 0.01 degrees */
#define WSC_ANGLE_GRAZING 1e-3    /* too flat for a well-conditioned intersection */
#define WSC_ANGLE_SLANTED 1e-2    /* plainly not parallel */
#define WSC_ANGLE_KINK 5e-2       /* a corner that a mesh must have a point on */

/* Parameters of curves and surfaces. */
#define WSC_PARAMETER_ROUNDING 1e-9
#define WSC_PARAMETER_NEGLIGIBLE 1e-6

/* Fractions of a size, a range or a measure. */
#define WSC_RELATIVE_PRECISION 1e-14 /* a few roundings of a double */
#define WSC_RELATIVE_NOISE 1e-12     /* the roundings of a long sum */
#define WSC_RELATIVE_SINGULAR 1e-10  /* a derivative or a step that has vanished */
#define WSC_RELATIVE_ROUNDING 1e-9   /* one value, computed in two ways */
#define WSC_RELATIVE_CONVERGED 1e-8  /* an iteration that changes less has finished */
#define WSC_RELATIVE_RESOLUTION 1e-7 /* the accuracy of integrals over free-form faces */
#define WSC_RELATIVE_NEGLIGIBLE 1e-6 /* one value, written with seven digits */
#define WSC_RELATIVE_SLIVER 1e-5     /* a piece too small beside the whole to be meant */
#define WSC_RELATIVE_FAITHFUL 1e-4   /* an approximation that still stands for its original */
#define WSC_RELATIVE_SMALL 1e-3      /* a step or a margin that stays local */

/* Floors that keep a divisor from being zero. */
#define WSC_LEAST_DIVISOR 1e-300
#define WSC_LEAST_NORM 1e-100  /* may still be squared */
#define WSC_LEAST_SQUARE 1e-30 /* of a derivative; the quotient may still be squared */

#endif
