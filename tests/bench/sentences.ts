// What people write to a model at work. Each `{slot}` is filled with one of its values.
import { type Choose, oneOf } from './random';

const TEMPLATES = `
Please summarise the attached {paper} for {team}, and keep it under {small} pages.
Revenue rose {small}% in {month}, mostly from renewals in {city}.
{person} says that order {number} arrived on {small} {month} with a cracked screen.
Our build fails with "cannot find module" since we moved {system} to version {small}.{small}.
Could you draft a {tone} reply which explains {trouble} and offers a refund?
The previous meeting ended without a decision on {system}.
See https://example.com/docs/{word}/{word} for the installation instructions.
Translate the second paragraph into French, but leave the product names as they are.
Which of the two account plans is cheaper for a team of {small} people?
If the password reset page times out, {team} should open a ticket.
List the main risks in this {paper}, and rank them by how soon we would need to act.
I am preparing a {paper} for {team}, and I would like a second opinion on its structure.
We first noticed {trouble} on {day}, shortly after the nightly job had finished.
{person} from the {city} office has asked whether the deadline can move to {month}.
The invoice came to \${small},{small}0.00, which is about {small}% more than we had agreed.
Rewrite this so that it sounds {tone}, without losing any of the facts.
Nobody in {team} could reproduce {trouble}, although three customers have now reported it.
As far as I can tell, {system} retries every failed call twice and then gives up.
What would you change first, if you had only {small} days and no extra budget?
The {paper} assumes that demand stays flat, but last year it doubled between {month} and {month}.
Thanks for the quick answer yesterday; it saved us a good deal of time.
Here is some background, in case it helps you to understand what we are trying to do.
Our contract with the supplier in {city} ends in {month}, and notice is due {small} weeks before.
Explain the difference between a {word} and a {word} to someone who has just joined {team}.
The query \`SELECT {word}, count(*) FROM orders GROUP BY 1\` takes {small} seconds on the replica.
In the log, the last line before the crash is "worker {small} exited with status {small}".
{person} thinks that we should replace {system}, while {person} would rather repair it.
Give me three subject lines for the {month} newsletter, each under sixty characters.
Delivery to {city} usually takes {small} working days, unless customs holds the parcel.
I have read the {paper} twice and still do not see how the totals were worked out.
Could the slowdown have something to do with {trouble}, or is that a coincidence?
Put the result in a table, with one row for each {word} and a column for its owner.
The interview is on {day} at {small}:30, so I need a short list of questions by tonight.
About {small} in every hundred visitors leave before the checkout page has loaded.
We store the {word} in one service and the {word} in another, which makes reports awkward.
Please do not guess: if the {paper} does not say, tell me what is missing.
After {trouble}, {team} agreed to review every change to {system} before it ships.
The patient leaflet should be readable by a twelve-year-old, and must not promise a cure.
My manager wants the key figures on one slide, with the method in an appendix.
Is it reasonable to ask for a discount when we renew {system} for {small} more seats?
Ticket #{number} has been open since {day}, and the customer is losing patience.
The function \`load_{word}(path, retries={small})\` returns None when the file is empty.
Staff in {city} work from home on {day}, so the workshop has to be on another day.
Check the spelling and grammar, but keep the British forms (colour, organise, programme).
Last quarter we spent {number} euros on travel, and most of it went on late bookings.
A token bucket would smooth the traffic, though it would not fix {trouble}.
Write a {tone} note to {person}, saying that the {paper} will be a week late.
The survey had {number} replies, of which roughly a third mention price.
Before we sign, the lawyers need to know who owns the data and where it is kept.
Suggest a name for the new {word} feature that works in English, German and Spanish.
Steps so far:\n- restarted {system}\n- cleared the cache\n- asked {team} to check the {word}
On {day} the warehouse counted {number} units, while the system showed {number}.
How would you test this, given that the staging copy of {system} has no real traffic?
Replies go to {word}@example.org, which {team} reads every morning.
It’s the “{word}” step that confuses people — we’ve had {small} complaints this week.
`
  .trim()
  .split(/\n(?!-)/);

const SLOTS: Record<string, readonly string[]> = Object.fromEntries(
  Object.entries({
    paper: 'report|proposal|contract|forecast|design note|tender|incident review|business case|policy|roadmap',
    team: 'the board|support|finance|the platform team|marketing|our auditors|procurement|the sales team|operations',
    person: 'Maria Okafor|Tom Lindqvist|Priya Nair|James Whitfield|Chen Wei|Fatima Haddad|Lucas Moreau|Hannah Becker',
    city: 'Lisbon|Toronto|Nairobi|Osaka|Manchester|Chicago|Melbourne|Rotterdam|Singapore|Denver',
    month: 'January|February|March|April|May|June|July|August|September|October|November|December',
    day: 'Monday|Tuesday|Wednesday|Thursday|Friday',
    system: 'the billing system|the search index|our mobile app|the data warehouse|the booking service|the intranet',
    trouble: 'the delay|the outage|the duplicate charge|the memory leak|the missing export|the drop in sign-ups',
    tone: 'polite|friendly|formal|direct|calm|confident',
    word: 'invoice|region|schedule|profile|budget|release|catalogue|refund|shipment|summary|queue|contact',
  }).map(([slot, values]) => [slot, values.split('|')]),
);

export const PEOPLE = SLOTS.person ?? [];

export function sentence(choose: Choose): string {
  return oneOf(TEMPLATES, choose).replace(/\{(\w+)\}/g, (_, slot: string) => {
    if (slot === 'small') return String(2 + choose(10));
    return slot === 'number' ? String(1000 + choose(98_000)) : oneOf(SLOTS[slot] ?? [], choose);
  });
}
