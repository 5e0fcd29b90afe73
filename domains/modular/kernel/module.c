/* The Python face of the kernel; `flint_kernel.py` describes each function.
 * Sizes are checked here, and the work is done with the GIL released. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "kernel.h"

#define MOST_LIFTED_PRIMES 16000

static unit units[3];
static int unit_count, chosen;

typedef struct {
    const word *at;
    size_t count;
} words;

static int as_words(PyObject *object, void *target) {
    if (!PyBytes_Check(object) || PyBytes_GET_SIZE(object) % 8) {
        PyErr_SetString(PyExc_TypeError, "expected bytes that hold whole words");
        return 0;
    }
    *(words *)target = (words){(const word *)PyBytes_AS_STRING(object), (size_t)PyBytes_GET_SIZE(object) / 8};
    return 1;
}

static int as_size(PyObject *object, void *target) {
    const size_t size = *(size_t *)target = PyLong_AsSize_t(object);
    if (!PyErr_Occurred() && size >> 31) PyErr_SetString(PyExc_ValueError, "a size is out of range");
    return !PyErr_Occurred();
}

static modulus modulus_of(word p) {
    return (modulus){p, 1.0 / (double)p, units[p < VECTOR_PRIMES ? chosen : unit_count - 1]};
}

static int as_modulus(PyObject *object, void *target) {
    const word p = PyLong_AsUnsignedLongLong(object);
    if (!PyErr_Occurred() && (p < 2 || p >= ALL_PRIMES))
        PyErr_SetString(PyExc_ValueError, "the prime is out of range");
    if (PyErr_Occurred()) return 0;
    *(modulus *)target = modulus_of(p);
    return 1;
}

#define WORDS(name) as_words, &name
#define SIZE(name) as_size, &name
#define PRIME as_modulus, &m
#define PARSE(format, ...) \
    modulus m;             \
    if (!PyArg_ParseTuple(args, format, __VA_ARGS__)) return NULL
#define REQUIRE(condition) \
    if (!(condition)) return PyErr_Format(PyExc_ValueError, "the kernel needs %s", #condition)

/* Make `result`, run the statements on its words `out` without the GIL, and check `failed`. */
#define COMPUTE(rows, width, ...)                                                        \
    if ((wide)(rows) * (width) >> 56) return PyErr_NoMemory();                           \
    PyObject *result = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)((rows) * (width) * 8)); \
    if (!result) return NULL;                                                            \
    word *out = (word *)PyBytes_AS_STRING(result);                                       \
    int failed = 0;                                                                      \
    Py_BEGIN_ALLOW_THREADS __VA_ARGS__;                                                  \
    Py_END_ALLOW_THREADS if (failed) {                                                   \
        Py_DECREF(result);                                                               \
        return PyErr_NoMemory();                                                         \
    }

static PyObject *py_residues(PyObject *Py_UNUSED(self), PyObject *args) {
    words limbs, positions;
    size_t size;
    PARSE("O&O&O&O&", WORDS(limbs), WORDS(positions), SIZE(size), PRIME);
    REQUIRE(positions.count && limbs.count && limbs.count % positions.count == 0);
    for (size_t i = 0; i < positions.count; i++) REQUIRE(positions.at[i] < size);
    COMPUTE(size, 1, memset(out, 0, size * 8);
            failed = reduce_integers(out, limbs.at, limbs.count / positions.count, positions.at,
                                     positions.count, &m));
    return result;
}

static PyObject *py_evaluate(PyObject *Py_UNUSED(self), PyObject *args) {
    words coefficients, points;
    size_t width;
    PARSE("O&O&O&O&", WORDS(coefficients), SIZE(width), WORDS(points), PRIME);
    REQUIRE(width && coefficients.count % width == 0);
    COMPUTE(points.count, width,
            failed = evaluate(out, coefficients.at, coefficients.count / width, width, points.at,
                              points.count, &m));
    return result;
}

static PyObject *py_solve(PyObject *Py_UNUSED(self), PyObject *args) {
    words coefficients, offsets, points;
    size_t rank, extra;
    PARSE("O&O&O&O&O&O&", WORDS(coefficients), WORDS(offsets), SIZE(rank), SIZE(extra), WORDS(points), PRIME);
    REQUIRE(rank && offsets.count > rank + 2 && (offsets.count - rank - 2) % (rank + extra) == 0);
    const size_t height = (offsets.count - rank - 2) / (rank + extra);
    REQUIRE(height >= rank && offsets.at[offsets.count - 1] <= coefficients.count);
    for (size_t e = 1; e < offsets.count; e++) REQUIRE(offsets.at[e - 1] <= offsets.at[e]);
    COMPUTE(points.count, 1 + rank * extra,
            failed = solve_at_points(out, coefficients.at, offsets.at, height, rank, extra, points.at,
                                     points.count, &m));
    return result;
}

static PyObject *py_nodes(PyObject *Py_UNUSED(self), PyObject *args) {
    words points;
    PARSE("O&O&", WORDS(points), PRIME);
    COMPUTE(2 * points.count + 1, 1, failed = make_nodes(out, out + points.count, points.at, points.count, &m));
    const Py_ssize_t bytes = (Py_ssize_t)points.count * 8;
    PyObject *pair = Py_BuildValue("y#y#", out, bytes, out + points.count, bytes + 8);
    Py_DECREF(result);
    return pair;
}

static PyObject *py_interpolate(PyObject *Py_UNUSED(self), PyObject *args) {
    words values, points, weights, master;
    PARSE("O&O&O&O&O&", WORDS(values), WORDS(points), WORDS(weights), WORDS(master), PRIME);
    REQUIRE(points.count && values.count % points.count == 0);
    REQUIRE(weights.count == points.count && master.count == points.count + 1);
    COMPUTE(values.count, 1,
            failed = interpolate(out, values.at, values.count / points.count, points.at, weights.at,
                                 master.at, points.count, &m));
    return result;
}

static PyObject *py_denominator(PyObject *Py_UNUSED(self), PyObject *args) {
    words master, f;
    size_t wanted, length, gap;
    PARSE("O&O&O&O&", WORDS(master), WORDS(f), SIZE(wanted), PRIME);
    REQUIRE(master.count == f.count + 1 && master.at[f.count] == 1);
    COMPUTE(master.count, 1, failed = find_denominator(out, &length, &gap, master.at, f.at, f.count, wanted, &m));
    PyObject *pair = Py_BuildValue("y#n", out, (Py_ssize_t)length * 8, (Py_ssize_t)gap);
    Py_DECREF(result);
    return pair;
}

static PyObject *py_project(PyObject *Py_UNUSED(self), PyObject *args) {
    words values, multipliers;
    PARSE("O&O&O&", WORDS(values), WORDS(multipliers), PRIME);
    const size_t width = multipliers.count;
    REQUIRE(width && values.count % width == 0);
    COMPUTE(values.count / width, 1,
            for (size_t i = 0; i < values.count / width; i++)
                out[i] = inner_product(values.at + i * width, multipliers.at, width, &m));
    return result;
}

static PyObject *py_multiply(PyObject *Py_UNUSED(self), PyObject *args) {
    words a, b;
    PARSE("O&O&O&", WORDS(a), WORDS(b), PRIME);
    REQUIRE(a.count == b.count);
    COMPUTE(a.count, 1, for (size_t i = 0; i < a.count; i++) out[i] = mul_mod(a.at[i], b.at[i], &m));
    return result;
}

static PyObject *py_invert(PyObject *Py_UNUSED(self), PyObject *args) {
    words a;
    PARSE("O&O&", WORDS(a), PRIME);
    COMPUTE(a.count, 1, invert_all(out, a.at, a.count, &m));
    return result;
}

/* Check the arguments that `lift` and `spell` share. On success, release task->images. */
static void *prepare(lifting *task, PyObject *images, words primes, words factors, words table,
                     words positions) {
    REQUIRE(primes.count == (size_t)PyTuple_GET_SIZE(images) && primes.count == factors.count);
    REQUIRE(primes.count && primes.count <= MOST_LIFTED_PRIMES);
    REQUIRE(table.count && table.count % (primes.count + 1) == 0);
    word last = 0;
    for (size_t i = 0; i < positions.count; i++) last = positions.at[i] > last ? positions.at[i] : last;
    for (size_t i = 0; i < primes.count; i++) {
        words image;
        if (!as_words(PyTuple_GET_ITEM(images, i), &image)) return NULL;
        REQUIRE(last < image.count && last + task->offset < image.count);
        REQUIRE(primes.at[i] > 1 && primes.at[i] < VECTOR_PRIMES);
    }
    task->images = PyMem_Malloc(primes.count * (sizeof(word *) + sizeof(modulus)));
    if (!task->images) return PyErr_NoMemory();
    task->moduli = (modulus *)(task->images + primes.count);
    for (size_t i = 0; i < primes.count; i++) {
        task->images[i] = (const word *)PyBytes_AS_STRING(PyTuple_GET_ITEM(images, i));
        task->moduli[i] = modulus_of(primes.at[i]);
    }
    task->factors = factors.at, task->table = table.at, task->positions = positions.at;
    task->primes = primes.count, task->digits = table.count / (primes.count + 1), task->count = positions.count;
    return task;
}

#define LIFTING_FORMAT "O!O&O&O&O&O&"
#define LIFTING_ARGUMENTS \
    &PyTuple_Type, &images, WORDS(primes), WORDS(factors), WORDS(table), WORDS(positions), SIZE(task.offset)

static PyObject *py_lift(PyObject *Py_UNUSED(self), PyObject *args) {
    PyObject *images;
    words primes, factors, table, positions;
    lifting task;
    if (!PyArg_ParseTuple(args, LIFTING_FORMAT, LIFTING_ARGUMENTS)) return NULL;
    if (!prepare(&task, images, primes, factors, table, positions)) return NULL;
    size_t found = SIZE_MAX, bits = 0;
    word *indices = raw_words(task.count * (task.digits + 1));
    Py_BEGIN_ALLOW_THREADS
    if (indices) found = lift_to_bytes((unsigned char *)(indices + task.count), indices, &bits, &task);
    Py_END_ALLOW_THREADS
    PyObject *result = found == SIZE_MAX
                           ? PyErr_NoMemory()
                           : Py_BuildValue("y#y#n", indices, (Py_ssize_t)found * 8, indices + task.count,
                                           (Py_ssize_t)(found * task.digits * BINARY_BYTES), (Py_ssize_t)bits);
    free(indices);
    PyMem_Free(task.images);
    return result;
}

static PyObject *py_spell(PyObject *Py_UNUSED(self), PyObject *args) {
    PyObject *images, *names;
    words primes, factors, table, positions, ends;
    lifting task;
    if (!PyArg_ParseTuple(args, LIFTING_FORMAT "SO&", LIFTING_ARGUMENTS, &names, WORDS(ends))) return NULL;
    const size_t letters = (size_t)PyBytes_GET_SIZE(names);
    REQUIRE(ends.count == positions.count + 1 && ends.at[positions.count] <= letters);
    for (size_t i = 0; i < positions.count; i++) REQUIRE(ends.at[i] <= ends.at[i + 1]);
    if (!prepare(&task, images, primes, factors, table, positions)) return NULL;
    size_t length = SIZE_MAX;
    char *text = malloc(task.count * (3 + task.digits * DECIMAL_PLACES) + letters + 1);
    Py_BEGIN_ALLOW_THREADS
    if (text) length = lift_to_text(text, PyBytes_AS_STRING(names), ends.at, &task);
    Py_END_ALLOW_THREADS
    /* The first term needs no " + ", and no spaces around its "-". */
    size_t skip = length == SIZE_MAX || !length ? 0 : text[1] == '+' ? 3 : 2;
    if (skip == 2) text[2] = '-';
    PyObject *result = length == SIZE_MAX ? PyErr_NoMemory()
                                          : PyUnicode_DecodeUTF8(text + skip, (Py_ssize_t)(length - skip), NULL);
    free(text);
    PyMem_Free(task.images);
    return result;
}

static PyObject *py_units(PyObject *Py_UNUSED(self), PyObject *Py_UNUSED(args)) {
    PyObject *names = PyList_New(unit_count);
    for (int i = 0; names && i < unit_count; i++) {
        PyObject *name = PyUnicode_FromString(units[i].name);
        if (!name) Py_CLEAR(names);
        else PyList_SET_ITEM(names, i, name);
    }
    return names;
}

static PyObject *py_use(PyObject *Py_UNUSED(self), PyObject *args) {
    const char *name;
    if (!PyArg_ParseTuple(args, "s", &name)) return NULL;
    for (int i = 0; i < unit_count; i++)
        if (!strcmp(name, units[i].name)) {
            chosen = i;
            Py_RETURN_NONE;
        }
    return PyErr_Format(PyExc_ValueError, "this processor has no unit %s", name);
}

#define METHOD(name) {#name, py_##name, METH_VARARGS, NULL}

static PyMethodDef methods[] = {
    METHOD(residues), METHOD(evaluate),    METHOD(solve),   METHOD(nodes),
    METHOD(interpolate), METHOD(denominator), METHOD(project), METHOD(multiply),
    METHOD(invert),   METHOD(lift),        METHOD(units),   METHOD(use),
    METHOD(spell),
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void) {
    unit_count = available_units(units);
    return PyModule_Create(&definition);
}
