/* The stream has five little-endian 32-bit numbers (the first symbol, the last symbol, the table's
 * size, the number of bits of codes, and a spare), then the table, then from the next whole byte
 * the codes, high bit first. A symbol stands for its own value, except the last: that one is
 * followed by eight bits, which say how many more times the value before it occurs.
 *
 * A code cannot be read until the length of the one before is known, which leaves a processor
 * mostly idle. But a decoder that starts at a wrong bit soon falls into step with the true codes.
 * So several lanes decode stretches of the stream side by side, from guessed starts, and note where
 * they have been. The true decoder then goes code by code only until it stands where a lane stood,
 * and takes over all that the lane found from there. A lane that never falls into step costs only
 * time. */

#include "exr/codecs/huffman.h"

#include "base/cpu.h"
#include "base/reader.h"
#include "exr/codecs/huffman-table.h"

enum
{
  HEADER_SIZE = 20,
  RUN_BITS = 8,
  LANES = 8,
  GROUP = 4,                             /* the lanes that fit in registers together */
  STEPS = 57 / HS_HUFFMAN_LONGEST_QUICK, /* the codes in a round, which needs one peek */
  MAX_ROUNDS = 680,
  USUAL_ROUNDS = 440,
  ROUNDS_PER_CHECK = 8,
  LEAST_SPAN = 256, /* in bits; less is not worth a lane */
  RUN_STRIDE = 16,  /* values that a run writes at a time */
};

G_STATIC_ASSERT (RUN_STRIDE * sizeof (uint16_t) <= HS_SCRATCH_SLACK);
G_STATIC_ASSERT (STEPS *(HS_HUFFMAN_LONGEST + RUN_BITS) / 8 + 10 <= HS_SCRATCH_SLACK);

typedef struct
{
  uint16_t step; /* its place among a lane's values, where it leaves a hole */
  uint16_t count;
} Run;

/* One allocation, so that the hot loop reaches all of it from one register. */
typedef struct
{
  uint32_t marks[MAX_ROUNDS + 1][LANES]; /* each lane's position before each round */
  uint16_t values[LANES][MAX_ROUNDS * STEPS];
  Run runs[LANES][MAX_ROUNDS * STEPS];
  uint32_t n_runs[LANES];
  HsHuffmanTable table;
} Work;

/* The true decoder. */
typedef struct
{
  Work *work;
  const uint8_t *data;
  uint64_t position; /* in bits */
  uint32_t n_bits;
  uint16_t *values;
  size_t n_values;
  size_t capacity;
} Decoder;

typedef struct
{
  uint32_t n_bits;
  uint16_t value; /* for a run, its count */
  bool is_run;
} Token;

static inline Token
read_token (const HsHuffmanTable *table, const uint8_t *data, uint64_t position)
{
  const uint64_t bits =
      hs_huffman_peek (data, position) | (uint64_t) data[position / 8 + 8] >> (8 - position % 8);
  uint32_t length = table->lengths[bits >> (64 - HS_HUFFMAN_PREFIX_BITS)] & (HS_HUFFMAN_SLOW - 1);

  while (bits < table->lowest[length])
    length++;

  const uint64_t index = (bits >> (64 - length)) + table->to_index[length];
  if (index != table->run_index)
    return (Token){ length, table->symbols[index], false };
  return (Token){ length + RUN_BITS,
                  (uint16_t) (hs_huffman_peek (data, position + length) >> (64 - RUN_BITS)), true };
}

/* Returns the position after the code. */
G_GNUC_NO_INLINE static uint64_t
take_slow_step (Work *work, const uint8_t *data, uint64_t position, size_t lane, size_t step)
{
  const Token token = read_token (&work->table, data, position);

  work->values[lane][step] = token.value;
  work->runs[lane][work->n_runs[lane]] = (Run){ (uint16_t) step, token.value };
  work->n_runs[lane] += token.is_run;
  return position + token.n_bits;
}

/* A round of GROUP lanes. A lane that passes the end of the stream is held there. */
__attribute__ ((always_inline)) static inline void
run_group (Work *work, const uint8_t *data, uint32_t n_bits, size_t first_lane, size_t round)
{
  const HsHuffmanTable *table = &work->table;
  uint64_t positions[GROUP];
  uint64_t bits[GROUP];

#pragma GCC unroll 8
  for (size_t i = 0; i < GROUP; i++)
    {
      positions[i] = work->marks[round][first_lane + i];
      bits[i] = hs_huffman_peek (data, positions[i]);
    }
#pragma GCC unroll 8
  for (size_t step = 0; step < STEPS; step++)
#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++)
      {
        const uint64_t length = table->lengths[bits[i] >> (64 - HS_HUFFMAN_PREFIX_BITS)];
        if (G_LIKELY (length < HS_HUFFMAN_SLOW))
          {
            work->values[first_lane + i][round * STEPS + step] =
                table->symbols[(bits[i] >> (-length & 63)) + table->to_index[length]];
            bits[i] <<= length;
            positions[i] += length;
          }
        else
          {
            positions[i] =
                take_slow_step (work, data, positions[i], first_lane + i, round * STEPS + step);
            bits[i] = hs_huffman_peek (data, positions[i]);
          }
      }
#pragma GCC unroll 8
  for (size_t i = 0; i < GROUP; i++)
    work->marks[round + 1][first_lane + i] = (uint32_t) MIN (positions[i], n_bits);
}

static inline uint32_t
least_progress (const Work *work, size_t round)
{
  uint32_t least = G_MAXUINT32;

  for (size_t lane = 0; lane < LANES; lane++)
    least = MIN (least, work->marks[round][lane] - work->marks[0][lane]);
  return least;
}

/* Runs the lanes until each has covered @span bits, or they are full. Returns the rounds. */
__attribute__ ((always_inline)) static inline size_t
run_lanes (Work *work, const uint8_t *data, uint32_t n_bits, uint32_t span)
{
  size_t round = 0;

  G_STATIC_ASSERT (MAX_ROUNDS % ROUNDS_PER_CHECK == 0 && LANES == 2 * GROUP);
  do
    {
      run_group (work, data, n_bits, 0, round);
      run_group (work, data, n_bits, GROUP, round);
      round++;
    }
  while (round % ROUNDS_PER_CHECK != 0
         || (round < MAX_ROUNDS && least_progress (work, round) < span));
  return round;
}

static size_t
run_lanes_c (Work *work, const uint8_t *data, uint32_t n_bits, uint32_t span)
{
  return run_lanes (work, data, n_bits, span);
}

#if HS_HAVE_AVX2
/* The gain is in BMI2's shifts. */
HS_TARGET_AVX2 static size_t
run_lanes_avx2 (Work *work, const uint8_t *data, uint32_t n_bits, uint32_t span)
{
  return run_lanes (work, data, n_bits, span);
}
#endif

static inline gboolean
put_values (Decoder *self, const uint16_t *values, size_t count)
{
  if (count > self->capacity - self->n_values)
    return FALSE;
  memcpy (self->values + self->n_values, values, count * sizeof *values);
  self->n_values += count;
  return TRUE;
}

static inline gboolean
put_run (Decoder *self, size_t count)
{
  if (self->n_values == 0 || count > self->capacity - self->n_values)
    return FALSE;

  uint16_t *values = self->values + self->n_values;
  const uint16_t value = values[-1];
  for (size_t done = 0; done < count; done += RUN_STRIDE)
    for (size_t i = 0; i < RUN_STRIDE; i++)
      values[done + i] = value;
  self->n_values += count;
  return TRUE;
}

static gboolean
decode_until (Decoder *self, uint32_t position)
{
  while (self->position < position)
    {
      const Token token = read_token (&self->work->table, self->data, self->position);
      self->position += token.n_bits;
      if (!(token.is_run ? put_run (self, token.value) : put_values (self, &token.value, 1)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
take_rounds (Decoder *self, size_t lane, size_t first, size_t end)
{
  const Work *work = self->work;
  const uint16_t *values = work->values[lane];
  size_t step = first * STEPS;

  for (const Run *run = work->runs[lane];
       run < work->runs[lane] + work->n_runs[lane] && run->step < end * STEPS; run++)
    if (run->step >= step)
      {
        if (!put_values (self, values + step, run->step - step) || !put_run (self, run->count))
          return FALSE;
        step = run->step + 1U;
      }
  self->position = work->marks[end][lane];
  return put_values (self, values + step, end * STEPS - step);
}

static gboolean
join_lane (Decoder *self, size_t lane, size_t rounds)
{
  const Work *work = self->work;

  /* A round that reached the end may have gone past it. */
  while (rounds > 0 && work->marks[rounds][lane] == self->n_bits)
    rounds--;
  for (size_t round = 0; round < rounds; round++)
    if (work->marks[round][lane] >= self->position)
      {
        if (!decode_until (self, work->marks[round][lane]))
          return FALSE;
        if (self->position == work->marks[round][lane])
          return take_rounds (self, lane, round, rounds);
      }
  return TRUE;
}

static gboolean
decode_codes (Decoder *self)
{
  Work *work = self->work;
  uint64_t usual_span = (uint64_t) self->n_bits * STEPS * USUAL_ROUNDS / self->capacity;

  while (self->position + (uint64_t) LANES * LEAST_SPAN <= self->n_bits)
    {
      const uint32_t span =
          (uint32_t) MIN (MAX (usual_span, LEAST_SPAN), (self->n_bits - self->position) / LANES);
      const uint32_t start = (uint32_t) self->position;

      for (uint32_t lane = 0; lane < LANES; lane++)
        {
          work->marks[0][lane] = start + lane * span;
          work->n_runs[lane] = 0;
        }

      const size_t rounds =
          HS_CPU_PICK (run_lanes_c, run_lanes_avx2) (work, self->data, self->n_bits, span);
      for (size_t lane = 0; lane < LANES; lane++)
        if (!join_lane (self, lane, rounds))
          return FALSE;
      usual_span = (uint64_t) least_progress (work, rounds) * USUAL_ROUNDS / rounds;
    }
  return decode_until (self, self->n_bits) && self->position == self->n_bits
         && self->n_values == self->capacity;
}

gboolean
hs_huffman_decode (const uint8_t *data, size_t size, uint16_t *values, size_t count,
                   HsScratch *scratch)
{
  if (size < HEADER_SIZE)
    return count == 0;

  HsReader header = hs_reader_new (data, HEADER_SIZE);
  const uint32_t first = hs_reader_u32 (&header);
  const uint32_t last = hs_reader_u32 (&header);
  hs_reader_u32 (&header); /* OpenEXR does not rely on the table's size either */
  const uint32_t n_bits = hs_reader_u32 (&header);
  if (count == 0)
    return n_bits == 0;

  Work *work = hs_scratch_get (scratch, HS_HUFFMAN_FIRST_SLOT, sizeof *work);
  if (work == NULL)
    return FALSE;

  const size_t table_size =
      hs_huffman_table_read (&work->table, data + HEADER_SIZE, size - HEADER_SIZE, first, last);
  Decoder self = { work, data + HEADER_SIZE + table_size, 0, n_bits, values, 0, count };
  return table_size > 0 && ((uint64_t) n_bits + 7) / 8 <= size - HEADER_SIZE - table_size
         && decode_codes (&self);
}
