import fc from 'fast-check';
import { lexer, walkTokens } from 'marked';
import { expect, test } from 'vitest';
import type { WebhookFormat } from '../../../src-shared/alarms/actions';
import type { AlarmChange } from '../change';
import { WEBHOOK_POSTS } from './webhook-formats';

const trip = (message: string): AlarmChange => ({
  alarm: 'a',
  name: 'Hot',
  severity: 'critical',
  state: 'active',
  time: 0,
  message,
  channel: 'A:1',
});
const posted = (format: WebhookFormat, changes: AlarmChange[]) =>
  WEBHOOK_POSTS[format](new URL('https://chat.test/hook?thread_id=7'), {
    changes,
    omitted: 0,
    simulated: false,
    recording: 'run.tc08',
  });
const body = (format: WebhookFormat, changes: AlarmChange[]) => JSON.parse(posted(format, changes).body);

test('each service gets the fields that its documentation asks for', () => {
  const hot = [trip('Oven is hot.')];
  expect(body('slack', hot)).toEqual({ text: expect.stringMatching(/^`Oven is hot\.`\n`From .*run\.tc08, at 19/) });
  expect(body('discord', hot)).toEqual({ content: body('slack', hot).text, allowed_mentions: { parse: [] }, flags: 4 });
  expect(posted('discord', hot).url.search).toBe('?thread_id=7&wait=true');
  const first = { type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: 'Oven is hot.', color: 'Attention' }] };
  expect(body('teams', hot)).toMatchObject({
    type: 'message',
    attachments: [
      { contentType: 'application/vnd.microsoft.card.adaptive', content: { type: 'AdaptiveCard', body: [first, {}] } },
    ],
  });
  expect(posted('ntfy', hot)).toMatchObject({
    headers: { Priority: '5' },
    body: expect.stringMatching(/^Oven is hot\.\n/),
  });
  expect(posted('ntfy', [{ ...hot[0]!, state: 'cleared' }]).headers.Priority).toBe('3');
});

test('whatever the names, and however many changes, a message is plain text, mentions nobody and fits', () => {
  const pieces = [
    '@channel',
    '<!here>',
    '<@U1>',
    '`',
    '**',
    '[a](http://b)',
    '\n\n# ',
    ':100:',
    '🔥'.repeat(200),
    'Oven ',
  ];
  const message = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(message.map(trip), { minLength: 1, maxLength: 100, size: 'medium' }), (changes) => {
      const { text } = body('slack', changes);
      const kinds = new Set<string>();
      void walkTokens(lexer(text), ({ type, raw }) => {
        if (raw.trim()) kinds.add(type);
      });
      expect([...kinds]).toEqual(['paragraph', 'codespan']);
      expect(text).not.toMatch(/[@<]/);
      expect(body('discord', changes).content.length).toBeLessThanOrEqual(2000);
      expect(Buffer.byteLength(posted('ntfy', changes).body)).toBeLessThan(4096);
    }),
    { numRuns: 30 },
  );
});
