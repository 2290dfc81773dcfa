/* Using the library: the transfer function of an RC low-pass, and its gain at the corner.
 *
 *     cc corner.c $(pkg-config --cflags --libs elab) -o corner
 */
#include <elab.h>
#include <math.h>
#include <stdio.h>

static elab_status study(elab_context *elab) {
    elab_value *circuit, *h;
    elab_status status = elab_circuit(elab, "Vin in 0 AC\nR1 in out\nC1 out 0\n", &circuit);
    if (status) return status;
    status = elab_call(elab, "tf", circuit, (const char *[]){"in", "out", NULL}, &h);
    if (status) return status;

    const char *text;
    status = elab_format(elab, h, "text", &text);
    if (status) return status;
    fputs(text, stdout);

    const char *const names[] = {"R1", "C1", "s"};
    const elab_complex values[] = {{1e3, 0}, {1e-6, 0}, {0, 1000}};
    elab_complex gain;
    status = elab_evaluate(elab, h, 3, names, values, &gain);
    if (status) return status;
    printf("at 1000 rad/s: %.2f dB\n", 20 * log10(hypot(gain.re, gain.im)));
    return ELAB_OK;
}

int main(void) {
    elab_context *elab = elab_new();
    const elab_status status = study(elab);
    if (status) fprintf(stderr, "%s\n", elab_message(elab));
    elab_free(elab); /* with every value */
    return status != ELAB_OK;
}
