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
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1152921504606846976,1,'acme
acme power','normal','current',0,0.0,X'DE0008A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A66C65646765729980909080A10AA4302E3030A4302E3030A4302E303000A5636C6F636BCE695B8BA0AE73696E63655F736E617073686F7402A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422B219C6DC2');
INSERT INTO "gridcover_accounts" VALUES(1,'nova',1152921504606846976,1,'nova
','mpas_suspended','current',8,1250.0,X'DE000DA475736572A46E6F7661AA72656769737465726564C3A5636F766572AE6D7061735F73757370656E646564A66C65646765729980909080A10AA4302E3030A4302E3030A4302E303000A8696E746572657374929195CE000B4961C0A7313235302E3030A531312E3735CD016DA130A466656573A537302E3030A76E6F746963657384A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A393761616339306630323435636236336162353664353533A96973737565645F6174CE69A6A310AC64656C6976657265645F6174CE69A6A310AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A323631303739333635386665666137613166666264663863A96973737565645F6174CE69AA9790AC64656C6976657265645F6174CE69AA9790B0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A616533333664363366383132623664396364353430356439A96973737565645F6174CE69B0B07FAC64656C6976657265645F6174CE69B0B07FAF6D7061735F73757370656E73696F6E86A46B696E64AF6D7061735F73757370656E73696F6EA77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A353230663236326635363635343637316537653763643335A96973737565645F6174CE69B28090AC64656C6976657265645F6174CE69B28090A5636C6F636BCE69B28090AE73696E63655F736E617073686F7407A3726176AB32353030303030302E3030A662726561636883A573696E6365CE69A55FA0A56461795F30CE000B4960A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4961A7313235302E3030A537302E3030731B7996');
INSERT INTO "gridcover_accounts" VALUES(1,'exact',1152921504606846976,1,'exact
','mpas_suspended','current',8,250.0,X'DE000EA475736572A56578616374AA72656769737465726564C3A5636F766572AE6D7061735F73757370656E646564A66C65646765729980909080A10AA4302E3030A4302E3030A4302E303000AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26537A46B696E64A463617368A6616D6F756E74A7313030302E3030A8696E746572657374929195CE000B4961C0A63235302E3030A531312E3735CD016DA130A466656573A534302E3030A76E6F746963657384A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A613837646533383632663635656366643833646438323934A96973737565645F6174CE69A6A310AC64656C6976657265645F6174CE69A6A310AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A323839313664633239373665343732663661333639363536A96973737565645F6174CE69AA9790AC64656C6976657265645F6174CE69AA9790B0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A656364326535376162613836306166393238356432613064A96973737565645F6174CE69B0B07FAC64656C6976657265645F6174CE69B0B07FAF6D7061735F73757370656E73696F6E86A46B696E64AF6D7061735F73757370656E73696F6EA77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A363637313963353062343565663162666533646233383034A96973737565645F6174CE69B28090AC64656C6976657265645F6174CE69B28090A5636C6F636BCE69B28090AE73696E63655F736E617073686F7408A3726176AB32353030303030302E3030A662726561636883A573696E6365CE69A56DB0A56461795F30CE000B4960A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4961A63235302E3030A534302E3030FCE8F092');
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('1');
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
	log_hash TEXT NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.1.0, dcusa 0.1.0 revision 1, holidays 0.111, state 1e18b46d',1,0,1773306000,13,20,'de010a7ce9163030424b435dcb339591df18d92c515aa6a968c4df985e1bfe99',3,6,'9652f56d541c64d85a2c2e73b212d99e008ddc25f7f2415c74deb3d75fc89b44');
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
INSERT INTO "gridcover_journal" VALUES(1,7,'gridcover:clock:f6ce34b0d4794202914882cc','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:f6ce34b0d4794202914882cc","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":1}','9255955f5f0023155ade217f44edcf4888872abbffe9a1dc3ebc99afba780762',NULL);
INSERT INTO "gridcover_journal" VALUES(1,8,'e6','user.registered','exact',1772449200,1772449200,0,'{"id":"e6","type":"user.registered","at":"2026-03-02T11:00:00Z","user":"exact"}','bef87d568bf35b5b1cf818f524a06917d7aa4f8f78dcc6b01ae390b65c61b4bf',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:clock:3201fc83df87e62ebe71fd33','clock.ticked','',1772449200,1772449200,0,'{"id":"gridcover:clock:3201fc83df87e62ebe71fd33","type":"clock.ticked","at":"2026-03-02T11:00:00Z","live":true,"batch":1}','5779e788a5fa29c03b1e68e7a632704510df682f7f4c60e595c9974c6736936e',NULL);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:a87de3862f65ecfd83dd8294','notice.issued','exact',1772528400,1772528400,0,'{"id":"gridcover:notice:a87de3862f65ecfd83dd8294","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"exact","kind":"breach","clause":"3.2","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 1,250.00 of collateral.","deadline":"2026-03-05T23:59:59+00:00"}}','54d57317e2a45ddcb8c00db74cb8074167d507787cdca253040c719aa0900e5b',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:97aac90f0245cb63ab56d553','notice.issued','nova',1772528400,1772528400,0,'{"id":"gridcover:notice:97aac90f0245cb63ab56d553","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"nova","kind":"breach","clause":"3.2","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 1,250.00 of collateral.","deadline":"2026-03-05T23:59:59+00:00"}}','0f278d86ac133471c10bb690255830cb1212153764b8fb7ef0170d5b12ef94e1',845);
INSERT INTO "gridcover_journal" VALUES(1,12,'e7','collateral.lodged','exact',1772535600,1772535600,0,'{"id":"e7","type":"collateral.lodged","at":"2026-03-03T11:00:00Z","user":"exact","collateral":"C","amount":"1000.00","kind":"cash"}','7591e5e4b93776fcf72209866e6a6370b247038b40a07e367370d4009e2085dd',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:clock:1244f86e0239db4a4a7f8e1f','clock.ticked','',1772755199,1772755199,0,'{"id":"gridcover:clock:1244f86e0239db4a4a7f8e1f","type":"clock.ticked","at":"2026-03-05T23:59:59Z","live":true,"batch":0}','1c72144b2376cc962c35326e34628bfc5acc92481ac711693a4eb1f6669de146',NULL);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:28916dc2976e472f6a369656','notice.issued','exact',1772787600,1772787600,0,'{"id":"gridcover:notice:28916dc2976e472f6a369656","type":"notice.issued","at":"2026-03-06T09:00:00Z","user":"exact","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.00","fees":"40.00","charges_owed":"40.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 250.00 of collateral.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"},"copies":["authority","operator"]}','629e4c95cb7695a3f909928ceca0bd4e2e8c84c6dceca22b4dd7b50bf8c22adb',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:notice:2610793658fefa7a1ffbdf8c','notice.issued','nova',1772787600,1772787600,0,'{"id":"gridcover:notice:2610793658fefa7a1ffbdf8c","type":"notice.issued","at":"2026-03-06T09:00:00Z","user":"nova","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"70.00","charges_owed":"70.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 1,250.00 of collateral.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"},"copies":["authority","operator"]}','3055565ad9b8d8f8baefd7c7c1e2e50384dd2eb601db768f08ed87dd2ead3e61',845);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:notice:ecd2e57aba860af9285d2a0d','notice.issued','exact',1773187199,1773187199,0,'{"id":"gridcover:notice:ecd2e57aba860af9285d2a0d","type":"notice.issued","at":"2026-03-10T23:59:59Z","user":"exact","kind":"response_overdue","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.40","fees":"40.00","charges_owed":"40.40","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 250.00 of collateral.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"}}','9bc7cb5de8d3a22f239035c4775b3e6c0d5ba46805dfa178933ef933f02e415b',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:notice:ae336d63f812b6d9cd5405d9','notice.issued','nova',1773187199,1773187199,0,'{"id":"gridcover:notice:ae336d63f812b6d9cd5405d9","type":"notice.issued","at":"2026-03-10T23:59:59Z","user":"nova","kind":"response_overdue","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"2.01","fees":"70.00","charges_owed":"72.01","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 1,250.00 of collateral.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"}}','1698ea0575640db8cb65ca4816ac628ed459a291c293738dc4084cff4ed5f819',845);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:notice:66719c50b45ef1bfe3db3804','notice.issued','exact',1773306000,1773306000,0,'{"id":"gridcover:notice:66719c50b45ef1bfe3db3804","type":"notice.issued","at":"2026-03-12T09:00:00Z","user":"exact","kind":"mpas_suspension","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.48","fees":"40.00","charges_owed":"40.48","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 250.00 of collateral."},"copies":["authority","operator"]}','622cc8af9f0a991cd02a94598952b2f80a208a3370d7185855ba228a3f414004',845);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:520f262f56654671e7e7cd35','notice.issued','nova',1773306000,1773306000,0,'{"id":"gridcover:notice:520f262f56654671e7e7cd35","type":"notice.issued","at":"2026-03-12T09:00:00Z","user":"nova","kind":"mpas_suspension","clause":"3.5","facts":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"2.41","fees":"70.00","charges_owed":"72.41","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 1,250.00 of collateral."},"copies":["authority","operator"]}','f16904573d5efcd1c73e009f57ebecfc803ad45503122d6119a8783d0071f292',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:506b9d206266205a61bf6249','clock.ticked','',1773306000,1773306000,0,'{"id":"gridcover:clock:506b9d206266205a61bf6249","type":"clock.ticked","at":"2026-03-12T09:00:00Z","live":true,"batch":2}','de010a7ce9163030424b435dcb339591df18d92c515aa6a968c4df985e1bfe99',NULL);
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
INSERT INTO "gridcover_log" VALUES(1,1,'nova',1772445600,NULL,'{"seq":1,"kind":"transition","user":"nova","machine":"cover","source":"normal","to":"breached","at":1772445600,"recorded_at":1772445600,"cause":"user.registered e5","events":["e5"],"clause":"3.2","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','9067e51cd04951cf38efa3599269ac530c3eed57a768411126609c9bb3fe2c43');
INSERT INTO "gridcover_log" VALUES(1,2,'exact',1772449200,NULL,'{"seq":2,"kind":"transition","user":"exact","machine":"cover","source":"normal","to":"breached","at":1772449200,"recorded_at":1772449200,"cause":"user.registered e6","events":["e6"],"clause":"3.2","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','d9d15fea0d66dd98fac3dbe5eda947d96ca14bc280d93b31010a78f6adf2ccaf');
INSERT INTO "gridcover_log" VALUES(1,3,'exact',1772755199,NULL,'{"seq":3,"kind":"transition","user":"exact","machine":"cover","source":"breached","to":"cover_default","at":1772755199,"recorded_at":1772755199,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','258ad673399d71b70e77b4020b4ede5e4c062356e321be0107b1731c99dffe69');
INSERT INTO "gridcover_log" VALUES(1,4,'nova',1772755199,NULL,'{"seq":4,"kind":"transition","user":"nova","machine":"cover","source":"breached","to":"cover_default","at":1772755199,"recorded_at":1772755199,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','fa6bd8fa98324f751edba2bb0dfd74141843cf81abbafdda067c45f1a1d6ce6f');
INSERT INTO "gridcover_log" VALUES(1,5,'exact',1773306000,NULL,'{"seq":5,"kind":"transition","user":"exact","machine":"cover","source":"cover_default","to":"mpas_suspended","at":1773306000,"recorded_at":1773306000,"cause":"notice mpas_suspension","events":[],"clause":"3.5","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"1000.00","indebtedness_ratio":"100.00","ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"1000.00","shortfall":"250.00","payables":"0.00","interest":"0.48","fees":"40.00","charges_owed":"40.48","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','35e3f8d6c447c3fd71866e3f99e13b16f31854028f053365e1e0efc38b7e2eb2');
INSERT INTO "gridcover_log" VALUES(1,6,'nova',1773306000,NULL,'{"seq":6,"kind":"transition","user":"nova","machine":"cover","source":"cover_default","to":"mpas_suspended","at":1773306000,"recorded_at":1773306000,"cause":"notice mpas_suspension","events":[],"clause":"3.5","figures":{"value_at_risk":"1000.00","credit_allowance":"0.00","credit_limit":"0.00","indebtedness_ratio":null,"ratio_limit":"80.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"1250.00","payables":"0.00","interest":"2.41","fees":"70.00","charges_owed":"72.41","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','9652f56d541c64d85a2c2e73b212d99e008ddc25f7f2415c74deb3d75fc89b44');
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
	expires_at BIGINT NOT NULL, 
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
	revoked_at BIGINT, 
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
COMMIT;
