BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1152921504606846976,1,'acme
acme power','normal','current',0,0.0,X'DE000AA475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE695B8BA0AE73696E63655F736E617073686F7402A56865617264CE695B8BA0A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BA66A756467656495CE695B8BA094A4302E303000A4302E3030A4302E3030C0A4302E3030A3313030BDAAF1BC',0,-1152921504606846976,4);
INSERT INTO "gridcover_accounts" VALUES(1,'nova',1152921504606846976,1,'nova
','top_up_due','current',4,1250.0,X'DE000BA475736572A46E6F7661AA72656769737465726564C3A5636F766572AA746F705F75705F647565A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE69A55FA0AE73696E63655F736E617073686F7401A56865617264CE69A55FA0A7656E746572656481A5636F76657292CE69A55FA0CE69A55FA0A3726176AB32353030303030302E3030A66A756467656495CE69A55FA094A4302E303000A4302E3030A4302E3030C0A4302E3030A3313030A56361757365D94F74686520636F76657220696E20706C61636520617420746865207374617274206F66207468652061677265656D656E74206973206C657373207468616E207468652056616C7565206174205269736B39073048',0,1772445600,5);
INSERT INTO "gridcover_accounts" VALUES(1,'exact',1152921504606846976,1,'exact
','warned','current',2,250.0,X'DE000BA475736572A56578616374AA72656769737465726564C3A5636F766572A67761726E6564A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26537A46B696E64A463617368A6616D6F756E74A7313030302E3030A5636C6F636BCE69A6BF30AE73696E63655F736E617073686F7402A56865617264CE69A6BF30A7656E746572656481A5636F76657292CE69A56DB0CE69A56DB0A3726176AB32353030303030302E3030A66A756467656495CE69A6BF3094A4302E303000A4302E3030A4302E303094A4302E303000A4302E3030A4302E3030A9313030302E30303030A3313030F95329AF',0,1772449200,7);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1772535600,7,13,'3908c4ffeb3090b0bf6d70ed4c39378867937df86979c8f539c7ceef40424fc0',3,3,'66a9ae0d3ac6b5f45ed6c6e1ad941aca446da06c85c63f1fd612da868a1277c1',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:5fc3cdaf2f973e24300c5a12','clock.ticked','',1767603600,1767603600,0,'{"id":"gridcover:clock:5fc3cdaf2f973e24300c5a12","type":"clock.ticked","at":"2026-01-05T09:00:00Z","live":true}','1a374c38ee8484ca6547364600c4643c6795ab2f21a0dd39de6df69631b17fc4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1766059200,1767603600,1,'{"id":"e1","type":"base_rate.set","at":"2025-12-18T12:00:00Z","rate":"3.75"}','96df45b27f7694754ee71aab2c481b566554c97ad1b148eb6ce4179af3956896',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','rav.set','',1767603600,1767603600,1,'{"id":"e2","type":"rav.set","at":"2026-01-05T09:00:00Z","amount":"25000000.00"}','7d725571180a134a5b33baca1e4e50fc44eb4670859e0c79c754a81ef8606c2a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','rating.set','acme',1767605400,1767605400,0,'{"id":"e3","type":"rating.set","at":"2026-01-05T09:30:00Z","agency":"sp","rating":"BBB+","party":"acme"}','29b24644a3e80c35a0435da7482ccb18e815a7d6c1d3e05ad4266571f83e6b9d',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'e4','user.registered','acme',1767607200,1767607200,0,'{"id":"e4","type":"user.registered","at":"2026-01-05T10:00:00Z","user":"acme","name":"Acme Power"}','750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','user.registered','nova',1772445600,1772445600,0,'{"id":"e5","type":"user.registered","at":"2026-03-02T10:00:00Z","user":"nova"}','5b0e944ea900c3a93338b932c3b94c00ddbc77da71315f344615b149dbff4a9f',845);
INSERT INTO "gridcover_journal" VALUES(1,7,'gridcover:notice:dbdea306b3fdeaf573f2ccd1','notice.issued','nova',1772445600,1772445600,0,'{"id":"gridcover:notice:dbdea306b3fdeaf573f2ccd1","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"nova","kind":"top_up","clause":"1.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 100% or less: lodge GBP 1,000.00 of collateral.","top_up":"1000.00","cause":"the cover in place at the start of the agreement is less than the Value at Risk"}}','ddeb6af56d93dacbde2b6bcbe97af0048ef6643d9e951ba280a618b2be3bc703',845);
INSERT INTO "gridcover_journal" VALUES(1,8,'gridcover:clock:dcd87d422399179aa2236218','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:dcd87d422399179aa2236218","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":2}','8d03a55719f86b047f2084bd5d665f82d58c238f594a91667217c26eaba51172',NULL);
INSERT INTO "gridcover_journal" VALUES(1,9,'e6','user.registered','exact',1772449200,1772449200,0,'{"id":"e6","type":"user.registered","at":"2026-03-02T11:00:00Z","user":"exact"}','14a31167770a6bc20a2be4b9fa39aa2fb697048ca0d309a336f5d74b37ca1875',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:d771e77ede1578a3cfd587da','notice.issued','exact',1772449200,1772449200,0,'{"id":"gridcover:notice:d771e77ede1578a3cfd587da","type":"notice.issued","at":"2026-03-02T11:00:00Z","user":"exact","kind":"top_up","clause":"1.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 100% or less: lodge GBP 1,000.00 of collateral.","top_up":"1000.00","cause":"the cover in place at the start of the agreement is less than the Value at Risk"}}','c26f060e09ac97ea84f7e42fbad9146814c21e3aa3e35cd0681a9b30ff4c6886',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:clock:f7e15daa3218b7c6c346151e','clock.ticked','',1772449200,1772449200,0,'{"id":"gridcover:clock:f7e15daa3218b7c6c346151e","type":"clock.ticked","at":"2026-03-02T11:00:00Z","live":true,"batch":2}','8874e5b8a9a62458bb59ab2139ade4584459f89bce3eace3e5805649806d8d51',NULL);
INSERT INTO "gridcover_journal" VALUES(1,12,'e7','collateral.lodged','exact',1772535600,1772535600,0,'{"id":"e7","type":"collateral.lodged","at":"2026-03-03T11:00:00Z","user":"exact","collateral":"C","amount":"1000.00","kind":"cash"}','a30a060cd9b8f74ed46aef54b03fd6c37bdc3363fd550e41e9a0c83650a8c930',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:clock:5a5d74b4ee0a86e0370e47c6','clock.ticked','',1772535600,1772535600,0,'{"id":"gridcover:clock:5a5d74b4ee0a86e0370e47c6","type":"clock.ticked","at":"2026-03-03T11:00:00Z","live":true,"batch":1}','3908c4ffeb3090b0bf6d70ed4c39378867937df86979c8f539c7ceef40424fc0',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'nova',1772445600,NULL,'{"seq":1,"kind":"transition","user":"nova","machine":"cover","source":"normal","to":"top_up_due","at":1772445600,"recorded_at":1772445600,"cause":"user.registered e5","events":["e5"],"clause":"1.5","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','285806ccab4376727dd726b0d7e5f9cd531df734d92faea406cfdd2c8f8dae74');
INSERT INTO "gridcover_log" VALUES(1,2,'exact',1772449200,NULL,'{"seq":2,"kind":"transition","user":"exact","machine":"cover","source":"normal","to":"top_up_due","at":1772449200,"recorded_at":1772449200,"cause":"user.registered e6","events":["e6"],"clause":"1.5","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','ee41c863fb4358b2f8f503804c89562edbe83638a868d815e550b7ab1879ed40');
INSERT INTO "gridcover_log" VALUES(1,3,'exact',1772535600,NULL,'{"seq":3,"kind":"transition","user":"exact","machine":"cover","source":"top_up_due","to":"warned","at":1772535600,"recorded_at":1772535600,"cause":"collateral.lodged e7","events":["e7"],"clause":"1.5","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','66a9ae0d3ac6b5f45ed6c6e1ad941aca446da06c85c63f1fd612da868a1277c1');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
